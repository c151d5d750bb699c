// Reads the values that hold for a whole campaign, such as the hurdle rate or the goal.
import { weekdayNamed } from '../../../model/calendar';
import { goalText, parseGoal, requireValidGoal } from '../../../model/goal';
import type { Instance } from '../../../model/instance';
import { RuleError } from '../../../model/rule';
import { describeCell, textOf } from '../../input/cell';
import { readHurdle } from '../../input/hurdle';
import { originAt, type NumberKind, type NumberReader } from '../../input/number-reader';
import { leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { placeOfSetting, settingsNamed, type Layout, type Setting } from '../layout';
import type { SettingName } from '../schema';
import type { NumbersOf } from './decimal-marks';

/** A setting that was read. */
export interface Given {
  readonly setting: Setting;
  readonly number: number;
}

export function readSetting(
  name: SettingName,
  kind: NumberKind,
  layout: Layout,
  numbersOf: NumbersOf,
): Given | undefined {
  return agreedValue(settingsNamed(layout, name), numbersOf, (setting, numbers) => {
    const meaning = name === 'contactLimit' ? 'the contact limit' : quote(setting.label);
    return numbers.read(setting.value, kind, originAt(placeOfSetting(setting), meaning));
  });
}

export function readCampaignHurdle(layout: Layout, numbersOf: NumbersOf): number | null {
  const given = agreedValue(settingsNamed(layout, 'hurdle'), numbersOf, (it, numbers) =>
    readHurdle(it.value, numbers, {
      place: placeOfSetting(it),
      doubtfulFrom: 1,
      labelledPercent: it.isPercent,
    }),
  );
  return given?.number ?? null;
}

function agreedWords(name: SettingName, layout: Layout): Setting | undefined {
  const [first, ...more] = settingsNamed(layout, name);
  const wordsOf = ({ value }: Setting) => textOf(value).toLowerCase();
  const other = more.find((it) => wordsOf(it) !== wordsOf(first));
  if (other) throw disagreement(first, other);
  return first;
}

export function readGoal(instance: Instance, layout: Layout): string {
  const setting = agreedWords('goal', layout);
  if (!setting) return instance.goal;
  const goal = parseGoal(textOf(setting.value), instance);
  try {
    requireValidGoal(instance, goal);
    return goalText(goal);
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    throw problemAt(placeOfSetting(setting), error.fault.cause, leaveUnused(setting.label));
  }
}

export function readWeekStart(layout: Layout): Pick<Instance, 'weekStart'> {
  const setting = agreedWords('weekStart', layout);
  const weekStart = setting && weekdayNamed(textOf(setting.value));
  if (!setting || weekStart) return weekStart ? { weekStart } : {};
  throw mismatchAt(
    placeOfSetting(setting),
    'a day of the week, such as Sunday',
    describeCell(setting.value),
  );
}

/** The one value that all mentions of a setting give. */
function agreedValue(
  settings: Setting[],
  numbersOf: NumbersOf,
  read: (setting: Setting, numbers: NumberReader) => number,
): Given | undefined {
  const values = settings.map((setting) => read(setting, numbersOf(setting.table)));
  const other = settings[values.findIndex((value) => value !== values[0])];
  if (other) throw disagreement(settings[0], other);
  return settings.length > 0 ? { setting: settings[0], number: values[0] } : undefined;
}

export const disagreement = (first: Setting, other: Setting) =>
  problemAt(
    placeOfSetting(other),
    `${quote(other.label)} is ${textOf(other.value)} here, but ${textOf(first.value)} at ` +
      `${placeOfSetting(first)}. A campaign has only one.`,
    ...(other.label === first.label ? [] : [leaveUnused(other.label)]),
  );

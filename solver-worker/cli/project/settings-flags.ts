// The options that change what a project holds.
import { extname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { readScenarioFile } from '../../formats/scenario-file';
import { readScenarioWorkbook } from '../../formats/scenario-workbook';
import { dayOfDate } from '../../model/attribute';
import { UserError } from '../../model/errors';
import type { Scenario } from '../../model/scenario';
import { RULES_NAME } from '../../workspace/digest';
import { today } from '../../workspace/runs/sent-history';
import {
  projectSettingsSchema,
  type ListSettings,
  type ProjectSettings,
} from '../../workspace/storage/project';
import { parseShare } from '../arguments';
import { addListFlags, type ListFlags } from '../batch/run-files';
import { readSideFile, type ReadFlags } from '../read-flags';
import { notesAbout } from '../terminal/status-line';

export interface ListSettingFlags extends Omit<ListFlags, 'controlGroup'> {
  /** False for `--no-control-group`. */
  readonly controlGroup?: number | false;
  readonly standingGroup?: number;
}

export interface SettingFlags extends ListSettingFlags, ReadFlags {
  readonly rules?: string;
  readonly currency?: string;
}

export function parseDate(text: string): string {
  if (text === 'today') return today();
  if (!Number.isNaN(dayOfDate(text))) return text;
  throw new InvalidArgumentError('Expected a date such as 2027-03-04, or "today".');
}

export function parseCurrency(text: string): string {
  const currency = projectSettingsSchema.shape.currency.safeParse(text).data;
  if (currency) return currency;
  throw new InvalidArgumentError('Expected a code or a sign, such as EUR or $.');
}

export function addListSettingFlags(command: Command): Command {
  return addListFlags(command.optionsGroup('Mailing lists, which the project remembers:'))
    .option('--money', 'put them back in')
    .option(
      '--standing-group <share>',
      'hold out the same clients every month, before solving',
      parseShare,
    )
    .option('--no-control-group', 'hold nobody out');
}

export function addSettingFlags(command: Command): Command {
  command
    .option(
      '--rules <file>',
      "the project's rules: a table or workbook of rules, or a scenario file",
    )
    .option('--currency <code>', 'such as EUR', parseCurrency);
  return addListSettingFlags(command);
}

/** The saved settings, with what the command's own flags say in their place. */
export function listSettingsOf(command: Command, saved: ListSettings): ListSettings {
  const flags = command.opts<ListSettingFlags>();
  const given = <Name extends keyof ListSettingFlags>(name: Name) =>
    command.getOptionValueSource(name) === 'cli' ? flags[name] : undefined;
  const [fresh, standing] = [given('controlGroup'), given('standingGroup')];
  if (fresh !== undefined && standing !== undefined) {
    throw new UserError('Choose either --control-group or --standing-group.');
  }
  let { control } = saved;
  if (fresh !== undefined)
    control = fresh === false ? null : { kind: 'fresh', share: fresh, by: control?.by };
  if (standing !== undefined)
    control = { ...(control?.kind === 'standing' && control), kind: 'standing', share: standing };
  const [seed, by] = [given('controlSeed'), given('controlBy')];
  if (!control && (seed ?? by) !== undefined) {
    throw new UserError(
      `--control-${seed === undefined ? 'by' : 'seed'} needs --control-group, such as --control-group 10%.`,
    );
  }
  const unit = by === undefined ? control?.by : by.toLowerCase() === 'client' ? null : by;
  return {
    style: given('mailingStyle') ?? saved.style,
    columns: given('mailingColumns') ?? saved.columns,
    splitBy: given('splitBy') ?? saved.splitBy,
    money: given('money') ?? saved.money,
    control: control && { ...control, seed: seed ?? control.seed, by: unit },
  };
}

export async function settingsFrom(
  command: Command,
  saved: ProjectSettings,
): Promise<ProjectSettings> {
  const flags = command.opts<SettingFlags>();
  return {
    currency: flags.currency ?? saved.currency,
    rules: flags.rules === undefined ? saved.rules : await readRules(flags.rules, flags),
    lists: listSettingsOf(command, saved.lists),
  };
}

async function readRules(file: string, flags: ReadFlags): Promise<Scenario> {
  if (extname(file).toLowerCase() === '.json') {
    return { ...(await readSideFile(flags, (it) => readScenarioFile(file, it))), name: RULES_NAME };
  }
  const { rules, settings, notes } = await readSideFile(flags, (it) =>
    readScenarioWorkbook(file, it),
  );
  notes.forEach(notesAbout(file));
  return { ...settings, name: RULES_NAME, rules };
}

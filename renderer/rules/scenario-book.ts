// A scenario that is being edited, as its workbook states it, and back.
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import type { ScenarioBook } from '../../solver-worker/formats/scenario-workbook';
import type { Scenario } from '../../solver-worker/model/scenario';
import { draftOf, scenarioOf, type Draft } from '../scenarios/draft';
import { listRules, sameName } from './rule-set';
import { sentenceOf } from './wording';

type Own = Pick<RuleChoices, 'rules' | 'builtIn' | 'goal'>;

const UNNAMED = 'Scenario';

/** The campaign's own rules and goal are spelled out, for use in another. Null while a field is wrong. */
export function scenarioBookOf(draft: Draft, own: Own): ScenarioBook | null {
  const scenario = scenarioOf({ ...draft, name: draft.name.trim() || UNNAMED });
  if (!scenario) return null;
  const rules = listRules(draft, own).flatMap(({ rule, isOn }) =>
    rule.builtIn ? [] : { ...rule, off: !isOn },
  );
  const switchOff = scenario.switchOff?.filter((name) => !isAmong(rules, name));
  return {
    scenario: { ...scenario, goal: scenario.goal ?? own.goal, rules, switchOff },
    builtIn: own.builtIn.map((rule) => ({ name: rule.name, sentence: sentenceOf(rule) })),
  };
}

const isAmong = (rules: readonly { name: string }[], name: string) =>
  rules.some((rule) => sameName(rule.name, name));

/** The draft with its rules and their switches as they are, and all else as in `settings`. */
export function withSettings(draft: Draft, settings: Scenario, own: Own): Draft {
  const { name, rules = [], switchOff = [] } = draft;
  const ofRules = switchOff.filter((each) => isAmong([...own.rules, ...rules], each));
  return {
    ...draftOf(settings),
    name: name.trim() === '' && settings.name !== UNNAMED ? settings.name : name,
    goal: settings.goal === own.goal ? undefined : settings.goal,
    rules,
    switchOff: [...new Set([...ofRules, ...(settings.switchOff ?? [])])],
  };
}

export function hasSameSettings(draft: Draft, settings: Scenario, own: Own): boolean {
  const keyOf = (each: Draft) => JSON.stringify(scenarioOf({ ...each, name: UNNAMED }));
  return keyOf(draft) === keyOf(withSettings(draft, settings, own));
}

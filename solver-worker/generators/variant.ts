// The two ways to keep cannibal pairs: as a scenario, or as a copy of the instance.
import { describeName } from '../formats/instance-name';
import type { CannibalPair } from '../model/instance';
import type { Scenario } from '../model/scenario';
import { VARIANT_SUFFIXES, type PairRule } from './pair-rules';

export function pairScenario(rule: PairRule, pairs: readonly CannibalPair[]): Scenario {
  return {
    name: `${rule[0].toUpperCase()}${rule.slice(1)} pairs`,
    pairs: pairs.map(([first, second]) => [first + 1, second + 1]),
  };
}

/** The source's name with the rule's suffix, in place of any other rule's. */
export function variantName(source: string, rule: PairRule): string {
  const { stem, variant } = describeName(source);
  const plain = variant === 'OP' ? stem : stem.slice(0, stem.lastIndexOf('-'));
  return `${plain}${VARIANT_SUFFIXES[rule]}.txt`;
}

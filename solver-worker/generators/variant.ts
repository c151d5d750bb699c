// The two ways to keep cannibal pairs: as a scenario, or as a copy of the instance.
import { describeName } from '../formats/instance-name';
import { lossesOf } from '../formats/write-instance';
import type { CannibalPair, Instance } from '../model/instance';
import type { Scenario } from '../model/scenario';
import { VARIANT_SUFFIXES, type PairRule } from './pair-rules';

export function pairScenario(rule: PairRule, pairs: readonly CannibalPair[]): Scenario {
  return {
    name: `${rule[0].toUpperCase()}${rule.slice(1)} pairs`,
    pairs: pairs.map(([first, second]) => [first + 1, second + 1]),
  };
}

/**
 * The source's name with the rule's suffix, in place of any other rule's. It names a workbook
 * where text would lose something.
 */
export function variantName(source: string, instance: Instance, rule: PairRule): string {
  const { stem, variant } = describeName(source);
  const plain = variant === 'OP' ? stem : stem.slice(0, stem.lastIndexOf('-'));
  const extension = lossesOf(instance, 'text').length > 0 ? '.xlsx' : '.txt';
  return plain + VARIANT_SUFFIXES[rule] + extension;
}

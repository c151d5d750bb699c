// What the rule editor asks about a campaign. It is filed under `instances`, to follow the file.
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import { isShare, type Rule } from '../../solver-worker/model/rule';
import { api } from '../api/client';
import { useProject } from '../shared/navigation';

/** A campaign, with what its rules can be made of. */
export interface Campaign extends RuleChoices {
  readonly projectId: string;
  readonly path: string;
}

export function useCampaign(path: string | undefined, otherProject?: string) {
  const { id } = useProject();
  const ref = { projectId: otherProject ?? id, path: path ?? '' };
  return useQuery({
    queryKey: ['instances', 'rule choices', ref],
    queryFn: async (): Promise<Campaign> => ({ ...ref, ...(await api.scenarios.ruleChoices(ref)) }),
    enabled: path !== undefined,
  });
}

/** Asks one question at a time, and drops those that nobody waits for by their turn. */
function inTurns() {
  let last: Promise<unknown> = Promise.resolve();
  return <Answer>(signal: AbortSignal, ask: () => Promise<Answer>) => {
    const answer = last.then(() => (signal.throwIfAborted(), ask()));
    last = answer.catch(() => undefined);
    return answer;
  };
}

/** The rule being typed does not wait for a long list's. */
const TURNS = { list: inTurns(), typing: inTurns(), values: inTurns() };

/** Leaves out the numbers that change no count, so that typing them starts none. */
function whatItTouches(whole: Rule): Rule {
  const rule = { ...whole, name: 'Rule', off: undefined };
  if (rule.kind !== 'limit') return rule;
  const { min = -Infinity, max = Infinity, withinDays } = rule;
  const isSound =
    typeof min === 'number' &&
    typeof max === 'number' &&
    min <= max &&
    (!isShare(rule) || Math.max(min, rule.max === undefined ? 0 : max) <= 1);
  const bounds = isSound && { min: undefined, max: undefined };
  return { ...rule, ...bounds, penalty: undefined, withinDays: withinDays && 1 };
}

export function useReach(
  { projectId, path }: Campaign,
  rule: Rule | null,
  lane: 'list' | 'typing',
) {
  const asked = rule && { projectId, path, rule: whatItTouches(rule) };
  return useQuery({
    queryKey: ['instances', 'reach', asked],
    queryFn: ({ signal }) => asked && TURNS[lane](signal, () => api.scenarios.reach(asked)),
    placeholderData: keepPreviousData,
  });
}

export function useValues({ projectId, path }: Campaign, attribute: string, search: string) {
  const asked = { projectId, path, attribute, search };
  return useQuery({
    queryKey: ['instances', 'values', asked],
    queryFn: ({ signal }) => TURNS.values(signal, () => api.scenarios.values(asked)),
    placeholderData: keepPreviousData,
  });
}

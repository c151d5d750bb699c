import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { capitalised } from '../rules/wording';
import { formatList } from '../shared/format';

type Staleness = RunSummary['changedSince'][number];

const SUBJECTS: Record<Staleness, string> = {
  data: 'the scores',
  rules: 'the rules',
  'opt-outs': 'the opt-outs',
  date: 'the date',
  history: 'the history',
  'control-group': 'the standing control group',
};

/** "The rules have changed since this plan." Null if nothing has. */
export function stalenessWords(changed: readonly Staleness[]): string | null {
  if (changed.length === 0) return null;
  const subject = formatList(changed.map((it) => SUBJECTS[it]));
  const isPlural = changed.length > 1 || subject.endsWith('s');
  return `${capitalised(subject)} ${isPlural ? 'have' : 'has'} changed since this plan.`;
}

// What a campaign makes the most of, or the least.
import type { Instance } from './instance';
import { findAmong, measureNamed, standardMeasure } from './lookup';
import { parseMeasure } from './measure-text';
import { RuleError } from './rule';

export interface Goal {
  /** One of `MEASURES`, or a numeric attribute. */
  readonly measure: string;
  /** The objective is always maximised, so it is then the measure with its sign turned. */
  readonly isLeast: boolean;
}

const LEAST = /^(?:least|lowest|fewest|minimi[sz]e|minimum|min\.?)[\s_:]+(?:total\s+)?(.+)$/i;
const MOST = /^(?:most|highest|maximi[sz]e|maximum|max\.?)[\s_:]+(?:total\s+)?(.+)$/i;

/** Reads a Goal such as `profit` or `least spend`. A column called "Minimum balance" is a measure. */
export function parseGoal(written: string, campaign: Pick<Instance, 'attributes'>): Goal {
  const text = written.trim();
  const isColumn = findAmong(campaign.attributes, text)?.kind === 'number';
  const [least, most] = [LEAST, MOST].map((words) =>
    isColumn ? undefined : words.exec(text)?.[1],
  );
  const name = least ?? most ?? text;
  return { measure: standardMeasure(campaign, name) ?? name, isLeast: least !== undefined };
}

/** The text that `parseGoal` reads back to the same goal. */
export const goalText = ({ measure, isLeast }: Goal) => (isLeast ? `least ${measure}` : measure);

export const goalOf = (instance: Pick<Instance, 'goal' | 'attributes'>) =>
  parseGoal(instance.goal, instance);

/** Whether the goal is the most profit. */
export function goalIsProfit(instance: Instance): boolean {
  const { measure, isLeast } = goalOf(instance);
  return measure === 'profit' && !isLeast;
}

/** Throws a `RuleError` where the campaign has no such measure, or it can be no goal. */
export function requireValidGoal(instance: Instance, { measure } = goalOf(instance)): void {
  if (measure === 'open products')
    throw new RuleError(`"${measure}" can be limited, but not maximised.`, 'measure');
  const isColumn = findAmong(instance.attributes, measure) !== undefined;
  if (!isColumn && parseMeasure(measure, instance).form) {
    const cause = `a goal is a total, which "${measure}" is not. Limit that in a rule instead.`;
    throw new RuleError(cause, 'measure');
  }
  measureNamed(instance, measure);
}

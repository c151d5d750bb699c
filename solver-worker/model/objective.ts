// The objective as people read it. Methods always maximise, so under "least spend" it is the spend
// with its sign turned, which screens and workbooks turn back. `goal` is as `goalText` writes it, and
// absent for the profit.

type GoalText = string | null | undefined;

const LEAST = 'least ';

export const isLeastGoal = (goal: GoalText) => goal?.startsWith(LEAST) === true;

/** "profit", "spend". */
export const goalMeasure = (goal: GoalText) =>
  goal?.slice(isLeastGoal(goal) ? LEAST.length : 0) ?? 'profit';

/** "most profit", "least spend". */
export const goalWords = (goal: GoalText) =>
  `${isLeastGoal(goal) ? 'least' : 'most'} ${goalMeasure(goal)}`;

/** What penalties do to the figure that is shown: "less penalties", or "plus penalties". */
export const penaltyWords = (goal: GoalText) => `${isLeastGoal(goal) ? 'plus' : 'less'} penalties`;

/** An objective, a bound or a change in either, in the goal's own measure. */
export function shownObjective<Figure extends number | null>(
  goal: GoalText,
  figure: Figure,
): Figure {
  return (figure !== null && isLeastGoal(goal) ? 0 - figure : figure) as Figure;
}

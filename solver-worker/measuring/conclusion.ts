// Says in plain words what the figures allow, and when they allow nothing.
import type { Figures, Measurement } from './measurement';

/** With fewer buyers in all, an interval means little. */
export const LEAST_BUYERS = 10;

interface Circumstances {
  readonly buyers: number;
  readonly isDoubtful: boolean;
  /** Nobody in it bought, which at its size could be chance. */
  readonly isControlTiny: boolean;
}

const TOO_FEW = 'There are too few to tell.';

export function conclude(
  { heldOut, promised, lift, realised }: Figures,
  { buyers, isDoubtful, isControlTiny }: Circumstances,
): Pick<Measurement, 'verdict' | 'conclusion'> {
  const say = (verdict: Measurement['verdict'], ...sentences: string[]) => ({
    verdict,
    conclusion: sentences.filter(Boolean).join(' '),
  });
  if (heldOut === 0) {
    return say(
      'no-control',
      "There was no control group, so these sales are not the campaign's effect.",
      'Many of these clients may have bought anyway.',
    );
  }
  if (!lift) return say('too-few', TOO_FEW, 'One group is too small to compare with the other.');
  if (buyers < LEAST_BUYERS)
    return say('too-few', TOO_FEW, 'Hardly anyone in either group bought.');
  if (isControlTiny)
    return say('too-few', TOO_FEW, 'The control group is so small that nobody in it bought.');
  if (isDoubtful) {
    return say(
      'doubtful',
      "These figures cannot be taken for the campaign's effect: see the warning.",
    );
  }

  const promise = promiseKept(promised, realised);
  if (realised && realised.low > 0) return say('earned', 'The campaign made a profit.', promise);
  if (lift.high < 0) return say('lost', 'The campaign lowered sales.', promise);
  if (realised && realised.high < 0) {
    const cause =
      lift.low > 0
        ? 'It added sales, but less than it cost.'
        : 'Any sales that it added were worth less than it cost.';
    return say('lost', 'The campaign lost money.', cause, promise);
  }
  if (lift.low > 0) {
    const paid = realised ? ', but there are too few to tell whether they paid for it' : '';
    return say('lifted', `The campaign added sales${paid}.`, promise);
  }
  return say(
    'too-few',
    TOO_FEW,
    'The difference between the two groups could be chance, so the campaign may or may not have added sales.',
    promise,
  );
}

function promiseKept(promised: number | null, realised: Figures['realised']): string {
  if (promised === null || !realised) return '';
  if (promised > realised.high) return 'It earned less than the scores promised.';
  if (promised < realised.low) return 'It earned more than the scores promised.';
  return 'What the scores promised is within the range.';
}

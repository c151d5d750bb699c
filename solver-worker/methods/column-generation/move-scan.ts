// Decides how many moves a draft needs, and of which blocks, and gathers them from the shards.
import { Random } from '../../model/random';
import type { RunningTotals } from '../running-totals';
import type { Context } from './context';
import type { Move } from './moves';
import type { Pricing } from './pricing';

/** So many blocks have close calls enough for the rows of the whole campaign. */
export const BLOCKS_SCANNED = 20_000;
const MOVES_PER_ROW = 400;
const MOVES_PER_NARROW_ROW = 24;
/** About how many patterns of move can serve one row. */
const PATTERNS_PER_ROW = 6;
const ROWS_PER_MOVE = 10;

export class MoveScan {
  /** How many it has made. Each starts at other blocks. */
  scans = 0;
  private readonly random = new Random(1);

  constructor(
    private readonly context: Context,
    private readonly pricing: Pricing,
  ) {}

  /** Cheapest first. */
  find(depth: number, totals: RunningTotals): Move[] {
    const { ledger, team, narrow, formulation } = this.context;
    const { open, prices, bound } = this.pricing;
    const objective = ledger.objective(totals, open);
    /** In typical offers. */
    const slacks = ledger.typical.map((size, row) => totals.slack(row) / size);
    const marks = slacks.map((slack, row) =>
      prices[row] > 0 || slack < 20 ? this.random.between(1, 2) : 0,
    );
    // Prices from a sample leave rows far from full, and a first plan need not fill them.
    const fills = this.pricing.share === 1;
    const needs = slacks.map((slack, row) => {
      const { shortfall } = formulation.rows[row];
      const mustHold = shortfall < 0 || formulation.penalties[shortfall] > 2 * prices[row];
      return 3 * (fills && prices[row] > 0 ? Math.abs(slack) : +mustHold * Math.max(-slack, 0));
    });
    const need = needs.reduce((most, each, row) => (narrow[row] ? most : Math.max(most, each)), 0);
    const shardCount = team.shards.length;
    const perRow = Int32Array.from(needs, (own, row) =>
      Math.ceil(
        narrow[row]
          ? MOVES_PER_NARROW_ROW * depth + own
          : (MOVES_PER_ROW * depth + own) / shardCount,
      ),
    );
    const share = narrow.includes(1)
      ? 1
      : Math.min(
          1,
          (fills ? BLOCKS_SCANNED * depth + 20 * need : BLOCKS_SCANNED / 4 + 4 * need) /
            formulation.blocks.count,
        );
    // Shared among hundreds of rows, the gap leaves each too little for a dear move to pay.
    const priced = prices.filter((price) => price > 0).length;
    const shortfall = (bound - objective) * Math.min(1, (ROWS_PER_MOVE * depth) / priced);
    const pass = {
      prices,
      open,
      marks,
      perRow,
      perPattern: Math.ceil(depth + need / shardCount / PATTERNS_PER_ROW),
      highestCost: shortfall < Infinity && this.pricing.share === 1 ? shortfall : Number.MAX_VALUE,
      share,
      isThorough: depth > 1,
      offset: (this.scans++ * 0.381966) % 1,
    };
    return team
      .run('findMoves', pass)
      .flat()
      .sort((one, other) => one.reducedCost - other.reducedCost);
  }
}

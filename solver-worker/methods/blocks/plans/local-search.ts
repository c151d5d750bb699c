// Mends and improves one draft, by ejection chains and by neighbourhoods.
import type { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import type { Pool } from '../prices/pool';
import { CHAINS, NEIGHBOURHOODS } from '../tuning';
import { PoolDraft } from './draft';
import { EjectionChains } from './ejection-chains';
import { Moves } from './moves';
import { searchNeighbourhoods } from './neighbourhoods';

export class LocalSearch {
  readonly draft: PoolDraft;
  private readonly chains: EjectionChains;
  private firstUnit = 0;
  private insistence = NEIGHBOURHOODS.insistence;

  /** It starts from the pool's weights, rounded. The base plan must not change while it is in use. */
  constructor(
    private readonly context: BlockContext,
    base: Assignment,
    pool: Pool,
    private readonly prices: Float64Array,
  ) {
    this.draft = new PoolDraft(context.limits, base, pool);
    this.draft.round(prices);
    this.chains = new EjectionChains(context.limits, this.draft, prices);
  }

  /** Follows chains until every hard row holds, or a round mends no more of them. */
  mend(mostRounds: number): void {
    const { draft, context } = this;
    for (
      let round = 0, before = Infinity;
      round < mostRounds && !context.search.shouldStop();
      round++
    ) {
      this.runChains(round >> 1, round === 0);
      const broken = draft.brokenRows;
      if (broken === 0 || (broken >= before && round >= 2)) break;
      before = broken;
    }
    for (let round = 1; round < mostRounds && draft.brokenRows > 0; round++)
      this.improveByNeighbourhoods(0);
  }

  /** Neither step leaves a draft that kept the rules worse than it was. */
  improveByChains(level: number): void {
    const { draft } = this;
    const [before, choices] = [draft.objective, draft.choices.slice()];
    this.runChains(level, true);
    if (draft.brokenRows > 0) this.runChains(level, false);
    if (draft.objective < before) draft.restore(choices);
  }

  improveByNeighbourhoods(level: number): void {
    const effort = {
      moves: Math.min(NEIGHBOURHOODS.moves * 1.4 ** level, 300),
      nodes: NEIGHBOURHOODS.nodes * NEIGHBOURHOODS.nodeGrowth ** Math.min(level, 6),
      insistence: this.insistence,
    };
    searchNeighbourhoods(this.context, this.draft, this.listMoves(level), this.prices, effort);
    if (this.draft.brokenRows > 0) this.insistence *= NEIGHBOURHOODS.insistenceGrowth;
  }

  private runChains(level: number, maySpareRows: boolean): void {
    const { chains, context } = this;
    const effort = CHAINS.efforts[Math.min(level, CHAINS.efforts.length - 1)];
    const shouldStop = () => context.search.shouldStop();
    let moves = this.listMoves(level);
    chains.work = 0;
    if (maySpareRows && chains.hasWideRows(moves)) {
      chains.run(moves, effort, true, shouldStop);
      moves = this.listMoves(level);
    }
    chains.run(moves, effort, false, shouldStop);
    chains.insist();
    context.search.charge(chains.work);
  }

  /** A few rows need only some of a large pool's moves, so the units take turns. */
  private listMoves(level: number): Moves {
    const { limits, search } = this.context;
    const most = (CHAINS.moves + CHAINS.movesPerRow * limits.count) * 2 ** level;
    const moves = new Moves(limits, this.draft, this.prices, this.firstUnit, most);
    if (moves.count > 0) this.firstUnit = moves.units[moves.count - 1] + 1;
    search.charge(moves.work);
    return moves;
  }
}

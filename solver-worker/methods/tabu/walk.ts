import type { Move } from '../local-search/moves';
import type { Search } from '../local-search/search';
import { TabuMemory } from '../local-search/sweep';
import { EXCHANGE, REPLACE, TRANSFER, type Neighbourhood } from './neighbourhoods';

const TENURE = 20;

interface MoveType extends Neighbourhood {
  readonly memory: TabuMemory;
}

/** The walk out of a local optimum, one move at a time, with a tabu memory per type of move. */
export class TabuWalk {
  private readonly types: MoveType[];

  constructor(private readonly search: Search) {
    this.types = [REPLACE, EXCHANGE, TRANSFER].map((neighbourhood) => ({
      ...neighbourhood,
      memory: new TabuMemory(search.rankings.length, TENURE),
    }));
  }

  /** Makes one move, even a losing one. False if there is none to make. */
  step(profitToBeat: number): boolean {
    const choice = this.choose(profitToBeat);
    if (!choice) return false;
    const { type, move } = choice;
    type.make(this.search.assignment, move);
    for (const cell of type.cellsOf(move)) type.memory.forbid(...cell);
    for (const { memory } of this.types) memory.nextIteration();
    return true;
  }

  /** The first move that beats the profit, tabu or not, or else the best that is not tabu. */
  private choose(profitToBeat: number): { type: MoveType; move: Move } | null {
    const { assignment } = this.search;
    let best = null;
    let bestGain = -Infinity;
    for (const type of this.types) {
      for (const move of type.candidates(this.search, type.memory)) {
        const gain = type.gainOf(assignment, move);
        if (assignment.profit + gain > profitToBeat) return { type, move };
        if (gain <= bestGain) continue;
        if (type.cellsOf(move).some((cell) => type.memory.forbids(...cell))) continue;
        best = { type, move };
        bestGain = gain;
      }
    }
    return best;
  }
}

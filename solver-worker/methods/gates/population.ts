import { buildGreedily, recruitNearTop } from './constructives';
import { bannedProducts, crossover, type Parents } from './crossover';
import { fittestFirst, individualOf, type GatesSearch, type Individual } from './individual';
import { commonPoorOffers, drawBarred } from './mutation';

const EXCLUSION_CHANCE = 0.15;
const GENERATIONS = 4;
const MUTATION_CHANCE = 0.75;

/** The genetic algorithm. It builds its plans in the search's assignment, overwriting that. */
export class Population {
  /** Fittest first. */
  members: Individual[] = [];

  /** Starts from `size` randomised greedy plans, less any that break a rule. */
  constructor(
    private readonly search: GatesSearch,
    private readonly size: number,
  ) {
    const { assignment, rankings, random } = search;
    for (let built = 0; built < size; built++) {
      const isKept = () => built === 0 || random.fraction() >= EXCLUSION_CHANCE;
      buildGreedily(search, recruitNearTop(random), [...rankings.keys()].filter(isKept));
      this.admit(individualOf(assignment));
    }
  }

  /** Takes the individual in, in place of the worst if the population is full. */
  admit(individual: Individual | null): void {
    if (!individual) return;
    this.members = [...this.members.slice(0, this.size - 1), individual].sort(fittestFirst);
  }

  evolve(): void {
    if (this.members.length < 2) return;
    for (let generation = 1; generation <= GENERATIONS; generation++) {
      const [best] = this.members;
      const mutable = generation === GENERATIONS ? commonPoorOffers(this.search, this.members) : [];
      const children = Array.from({ length: this.size }, () => this.breed(best, mutable));
      this.members = children.sort(fittestFirst);
      this.admit(best);
    }
  }

  /** For genetic optimisation: the fittest plan but for the one that the search stalled at. */
  fittestBesides(stalled: Individual | null): Individual | undefined {
    return this.members.find((member) => !stalled || fittestFirst(member, stalled) !== 0);
  }

  /** For genetic regression: the fittest plan at least `depth` below the best, or else any. */
  regress(depth: number): Individual | undefined {
    const { members } = this;
    const isDeep = ({ profit }: Individual) =>
      members[0].profit - profit >= depth * Math.abs(members[0].profit);
    return members.find(isDeep) ?? members[this.search.random.integer(0, members.length - 1)];
  }

  private breed(best: Individual, mutable: number[]): Individual {
    const { search } = this;
    const [fitter, weaker] = this.drawParents();
    let parents: Parents = [fitter, weaker];
    let child = crossover(search, parents);
    const isWeak = !child || child.profit < weaker.profit;
    if (isWeak && bannedProducts(search.assignment.instance, parents).length > 0) {
      const sibling = crossover(search, [weaker, fitter]);
      if (sibling && (!child || sibling.profit > child.profit)) {
        [child, parents] = [sibling, [weaker, fitter]];
      }
    }
    const mayMutate = mutable.length > 0 && (!child || child.profit < best.profit);
    if (mayMutate && search.random.fraction() < MUTATION_CHANCE) {
      child = crossover({ ...search, barred: drawBarred(search, mutable) }, parents) ?? child;
    }
    return child ?? fitter;
  }

  private drawParents(): Individual[] {
    const first = this.drawByFitness(this.members);
    const second = this.drawByFitness(this.members.filter((_, place) => place !== first.place));
    return [first.member, second.member].sort(fittestFirst);
  }

  private drawByFitness(members: Individual[]) {
    // The hurdle keeps every feasible profit at 0 or above.
    const total = members.reduce((sum, { profit }) => sum + profit, 0);
    let rest = this.search.random.between(0, total);
    const drawn = members.findIndex(({ profit }) => (rest -= profit) < 0);
    const place = Math.max(drawn, 0);
    return { place, member: members[place] };
  }
}

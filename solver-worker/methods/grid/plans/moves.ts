// Any plan differs from a draft by moves: a client drops an offer, adds one, or swaps two.
// With whole numbers, many clients have the very same move, so moves can be counted by kind.
import { FORBIDDEN, type Problem } from '../pricing/problem';
import { MIP } from '../tuning';
import type { GridDraft } from './grid-draft';
import { offersByClient, type Core } from './core';

/** The offers of one product at one cost. */
export interface CostClass {
  readonly product: number;
  readonly cost: number;
}

export interface MoveKind {
  /** Numbers of cost classes, or `NO_CLASS`. */
  readonly dropped: number;
  readonly added: number;
  /** No move of this kind adds more profit. */
  readonly gain: number;
  /** Per move: the cells of a core that it changes. */
  readonly moves: number[][];
}

export const NO_CLASS = -1;

/** Whether a product's costs take only a few values, going by a sample of the clients. */
export function hasFewCosts({ clients, products, cells, layout, unit }: Problem): boolean {
  const classes = new Set<number>();
  let offers = 0;
  for (let client = 0; client < Math.min(clients, MIP.sampleClients); client++) {
    for (let j = 0, row = 2 * layout.width * client; j < products.length; j++) {
      if (cells[row + j] === FORBIDDEN) continue;
      classes.add(cells[row + layout.width + j] * products.length + j);
      offers++;
    }
  }
  return unit.dividesOffers && classes.size * MIP.leastOffersPerClass <= offers;
}

/** Every move inside the core, by kind. Null if the costs are too varied to group. */
export function groupMoves(
  draft: GridDraft,
  core: Core,
): { classes: CostClass[]; kinds: MoveKind[] } | null {
  const products = draft.problem.products.length;
  const classes: CostClass[] = [];
  const classNumbers = new Map<number, number>();
  const byRoute = new Map<number, Map<number, MoveKind>>();
  const nothing = { cells: [], costClass: NO_CLASS, margin: 0 };

  const describe = (client: number, product: number) => {
    const cost = draft.costOf(client, product);
    const key = cost * products + product;
    const costClass = classNumbers.get(key) ?? classes.push({ product, cost }) - 1;
    classNumbers.set(key, costClass);
    const margin = draft.returnOf(client, product) - cost;
    return { cells: [client * products + product], costClass, margin };
  };

  for (const [client, offers] of offersByClient(core, products)) {
    const describeAll = (taken: boolean) =>
      offers.filter((j) => draft.has(client, j) === taken).map((j) => describe(client, j));
    const drops = [...describeAll(true), ...(draft.roomOf(client) > 0 ? [nothing] : [])];
    const adds = [...describeAll(false), nothing];
    if (classes.length > MIP.mostCostClasses) return null;
    for (const drop of drops) {
      for (const add of adds) {
        if (drop === add) continue;
        const route = drop.costClass * (MIP.mostCostClasses + 1) + add.costClass;
        const gain = add.margin - drop.margin;
        const byGain = byRoute.get(route) ?? new Map<number, MoveKind>();
        const ends = { dropped: drop.costClass, added: add.costClass };
        const kind = byGain.get(gain) ?? { ...ends, gain, moves: [] };
        kind.moves.push([...drop.cells, ...add.cells]);
        byRoute.set(route, byGain.set(gain, kind));
      }
    }
  }
  return { classes, kinds: [...byRoute.values()].flatMap((byGain) => bestKinds(byGain.values())) };
}

function bestKinds(ofOneRoute: Iterable<MoveKind>): MoveKind[] {
  const kinds = [...ofOneRoute].sort((first, second) => second.gain - first.gain);
  const rest = kinds.splice(MIP.gainsKept - 1);
  return rest.length > 0 ? [...kinds, { ...rest[0], moves: rest.flatMap((k) => k.moves) }] : kinds;
}

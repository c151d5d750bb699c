// Estimates what easing a rule gains from the small changes that it would allow: one offer more, one
// fewer, or one in place of another, each valued at the prices of the rules across clients.
import type { Block } from '../formulation/block';
import { excessOver } from '../model/check-report';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import type { Sensitivities } from '../model/solution';
import { addedShortfall, PlanRows } from './plan-rows';

/** An estimate is shown to two digits, and a result's page waits for it. */
const MOST_BLOCKS_SAMPLED = 2500;
const MOST_OFFERS_IN_BLOCK = 150;

/** Making an offer or, if the plan makes it, withdrawing it. */
interface Switch {
  readonly isMade: boolean;
  /** To the goal, less what the linking rows charge. */
  readonly gain: number;
  /** By linking row, and by row of its block. */
  readonly linking: ReadonlyMap<number, number>;
  readonly inside: Map<number, number>;
}

interface Sampled {
  readonly switches: readonly Switch[];
  /** A penalty of `Infinity` is a hard row's. */
  readonly rows: readonly { rule: number; load: number; limit: number; penalty: number }[];
}

export class SmallChanges {
  private readonly planRows: PlanRows;
  private readonly prices: Float64Array;
  private readonly sample: Sampled[] = [];

  constructor(instance: Instance, plan: Plan, prices: Sensitivities) {
    this.planRows = PlanRows.of(instance, plan);
    this.prices = this.planRows.pricesFrom(prices);
    const { count, starts, clients } = this.planRows.formulation.blocks;
    const size = Math.min(count, MOST_BLOCKS_SAMPLED);
    for (let nth = 0; nth < size; nth++) {
      const number = Math.floor((nth * count) / size);
      const block = this.planRows.blockOf(starts && clients ? clients[starts[number]] : number);
      if (block.offerCount <= MOST_OFFERS_IN_BLOCK) this.sample.push(this.read(block));
    }
  }

  /** What `step` more under a Max gains in all the groups that lie inside blocks. Null if it cannot tell. */
  gainOfRaising(name: string, step: number): number | null {
    const { rules, blocks } = this.planRows.formulation;
    const number = rules.findIndex((rule) => rule.name === name);
    if (blocks.placements[number] === 'linking') return null;
    if (2 * this.sample.length < Math.min(blocks.count, MOST_BLOCKS_SAMPLED)) return null;
    let total = 0;
    for (const { switches, rows } of this.sample) {
      const eased = rows.map((row) =>
        row.rule === number ? { ...row, limit: row.limit + step } : row,
      );
      total += Math.max(climb({ switches, rows: eased }) - climb({ switches, rows }), 0);
    }
    return (total * blocks.count) / this.sample.length;
  }

  /** The most that any change gains for each unit that it takes from a Min across clients. */
  gainOfLowering(name: string): number {
    const { rules, rows } = this.planRows.formulation;
    const row = rows.findIndex(({ rule, side }) => side < 0 && rules[rule].name === name);
    let best = 0;
    for (const block of this.sample) {
      forEachMove(block, (move, gain) => {
        const units = move.reduce((total, { linking }) => total + (linking.get(row) ?? 0), 0);
        if (units > 0) best = Math.max(best, gain / units + this.prices[row]);
      });
    }
    return best;
  }

  private read(block: Block): Sampled {
    const { planRows } = this;
    const switches = new Map<number, Switch>();
    for (let item = 0, member = 0; item < block.offerCount; item++) {
      while (item >= block.clientStarts[member + 1]) member++;
      const [offer, product] = [block.offers[item], block.products[item]];
      if (!planRows.isOpen(product) && planRows.opensAtACost(product)) continue;
      const { value, count, rows, amounts } = planRows.effectsOf(
        offer,
        block.clients[member],
        product,
      );
      const sign = planRows.offers[offer] ? -1 : 1;
      const linking = new Map(rows.slice(0, count).map((row, at) => [row, sign * amounts[at]]));
      let gain = sign * value;
      linking.forEach((amount, row) => (gain -= amount * this.prices[row]));
      switches.set(offer, { isMade: sign < 0, gain, linking, inside: new Map() });
    }
    const rows = Array.from({ length: block.rowCount }, (_, row) => {
      planRows.forEachChange(block, row, (offer, change) =>
        switches.get(offer)?.inside.set(row, change),
      );
      const penalty = block.shortfalls[row] < 0 ? Infinity : block.penalties[block.shortfalls[row]];
      return {
        rule: block.rules[row],
        load: planRows.loadIn(block, row),
        limit: block.limits[row],
        penalty,
      };
    });
    return { switches: [...switches.values()], rows };
  }
}

/** Visits each switch alone, and each offer in place of one that is made, where the block allows it. */
function forEachMove(
  { switches, rows }: Sampled,
  visit: (move: Switch[], gain: number) => void,
): void {
  const consider = (one: Switch, other?: Switch) => {
    let gain = one.gain + (other?.gain ?? 0);
    const charge = (change: number, row: number) => {
      const { load, limit, penalty } = rows[row];
      if (penalty < Infinity) gain -= penalty * addedShortfall(load, change, limit);
      else if (change > 0 && excessOver(load + change, limit, change) > 0) gain = -Infinity;
    };
    one.inside.forEach((change, row) => charge(change + (other?.inside.get(row) ?? 0), row));
    other?.inside.forEach((change, row) => one.inside.has(row) || charge(change, row));
    if (gain > -Infinity) visit(other ? [one, other] : [one], gain);
  };
  for (const one of switches) {
    consider(one);
    if (one.isMade) for (const other of switches) if (!other.isMade) consider(one, other);
  }
}

/** Makes the best move while there is one that gains, and gives what they gain together. */
function climb(start: Sampled): number {
  let [{ switches, rows }, total] = [start, 0];
  for (;;) {
    let best = { move: [] as Switch[], gain: 0 };
    forEachMove({ switches, rows }, (move, gain) => gain > best.gain && (best = { move, gain }));
    if (best.move.length === 0) return total;
    const { move, gain } = best;
    total += gain;
    switches = switches.filter((each) => !move.includes(each));
    rows = rows.map((row, at) => ({
      ...row,
      load: move.reduce((load, { inside }) => load + (inside.get(at) ?? 0), row.load),
    }));
  }
}

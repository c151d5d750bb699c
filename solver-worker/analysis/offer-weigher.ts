// Weighs one offer against a finished plan: what it adds, what the rules' prices charge it, and
// which rules bar making it or, if it is made, withdrawing it.
import type { Block } from '../formulation/block';
import { excessOver } from '../model/check-report';
import { checkSequence } from '../model/checks/sequences';
import type { Instance } from '../model/instance';
import { clientOf, productOf, type OfferVisitor } from '../model/offers';
import type { Plan } from '../model/plan';
import type { RuleRecord } from '../model/rule-records';
import { limitScope } from '../model/scope';
import type { Sensitivities } from '../model/solution';
import { addedShortfall, PlanRows } from './plan-rows';

/** A hard rule within the client or its household that changing the offer would break. */
export interface Bar {
  /** Missing for "a client gets a product once". */
  readonly rule: RuleRecord | undefined;
  /** Several where the offer would break several conflicts. */
  readonly names: readonly string[];
  /** The offers of the plan that fill it. */
  readonly rivals: readonly number[];
}

export interface Weighing {
  /** What it adds to the goal. */
  readonly value: number;
  /** The same, less its charges. */
  readonly net: number;
  /** Prices and penalties by rule, the largest first. A negative one is a credit. */
  readonly charges: readonly { readonly rule: string; readonly amount: number }[];
  /** The rules across clients that changing it would take past their limit. */
  readonly fullRules: readonly string[];
  readonly bars: readonly Bar[];
}

/** A charge below this share of an offer's value explains nothing. */
const SLIGHT = 0.005;

export class OfferWeigher {
  private readonly planRows: PlanRows;
  private readonly prices: Float64Array;

  constructor(
    private readonly instance: Instance,
    plan: Plan,
    prices: Sensitivities | null,
  ) {
    this.planRows = PlanRows.of(instance, plan);
    this.prices = this.planRows.pricesFrom(prices);
  }

  weigh(offer: number): Weighing {
    const { instance, planRows } = this;
    const client = clientOf(instance, offer);
    const sign = planRows.offers[offer] ? -1 : 1;
    const totals = new Map<string, number>();
    const charge = (rule: string, amount: number) =>
      totals.set(rule, (totals.get(rule) ?? 0) + amount);

    const fullRules = new Set<string>();
    const { value, count, rows, amounts } = planRows.effectsOf(
      offer,
      client,
      productOf(instance, offer),
    );
    for (let at = 0; at < count; at++) {
      const [row, change, price] = [rows[at], sign * amounts[at], this.prices[rows[at]]];
      if (price > 0) charge(this.nameOfRow(row), price * amounts[at]);
      else if (planRows.isSoft(row))
        charge(this.nameOfRow(row), sign * planRows.penaltyFor(row, change));
      if (change > 0 && planRows.isOver(row, change)) fullRules.add(this.nameOfRow(row));
    }

    const bars: Bar[] = [];
    const block = planRows.blockOf(client);
    for (let row = 0; row < block.rowCount; row++) {
      let change = 0;
      planRows.forEachChange(block, row, (each, amount) => (change += each === offer ? amount : 0));
      if (change === 0) continue;
      const [load, limit, soft] = [
        planRows.loadIn(block, row),
        block.limits[row],
        block.shortfalls[row],
      ];
      const rule: RuleRecord | undefined = planRows.formulation.rules[block.rules[row]];
      if (soft >= 0) {
        charge(nameOf(rule), sign * block.penalties[soft] * addedShortfall(load, change, limit));
      } else if (change > 0 && excessOver(load + change, limit, change) > 0) {
        const rivals = block.items
          .slice(block.rowStarts[row], block.rowStarts[row + 1])
          .flatMap((item, at) =>
            block.values[block.rowStarts[row] + at] > 0 ? planRows.madeUnder(block, item) : [],
          );
        const rules =
          rule?.kind === 'conflict' ? this.conflictsBroken(offer, block) : rule ? [rule] : [];
        bars.push({ rule, names: rules.map((each) => nameOf(each)), rivals });
      }
    }

    const charges = [...totals]
      .map(([rule, amount]) => ({ rule, amount }))
      .filter(({ amount }) => Math.abs(amount) > SLIGHT * Math.abs(value))
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
    const net = charges.reduce((left, { amount }) => left - amount, value);
    return { value, net, charges, fullRules: [...fullRules], bars };
  }

  /** What this offer alone would leave owing if it opened its product. Null if that is open. */
  openingDebts(offer: number): { fixedCost: number; rules: string[] } | null {
    const { instance, planRows } = this;
    const product = productOf(instance, offer);
    if (planRows.isOpen(product)) return null;
    const { count, rows, amounts } = planRows.effectsOf(offer, clientOf(instance, offer), product);
    const own = (row: number) => amounts[rows.slice(0, count).indexOf(row)] ?? 0;
    return {
      fixedCost: -planRows.formulation.openingGains[product],
      rules: planRows.openings[product].flatMap(([row, amount]) =>
        amount > 0 && planRows.isOver(row, amount + own(row)) ? [this.nameOfRow(row)] : [],
      ),
    };
  }

  /** One row may stand for several conflicts, so the checker says which the offer would break. */
  private conflictsBroken(offer: number, block: Block): RuleRecord[] {
    const { instance, planRows } = this;
    const forEach = (visit: OfferVisitor) => {
      for (const each of block.offers.slice(0, block.offerCount)) {
        if (each === offer || planRows.offers[each])
          visit(each, clientOf(instance, each), productOf(instance, each));
      }
    };
    const chosen = { flags: planRows.offers, forEach, isOpen: (j: number) => planRows.isOpen(j) };
    const broken: RuleRecord[] = [];
    for (const rule of planRows.formulation.rules) {
      if (rule.kind === 'conflict') checkSequence(instance, chosen, rule, () => broken.push(rule));
    }
    return broken;
  }

  private nameOfRow(row: number): string {
    const { rules, rows } = this.planRows.formulation;
    const rule = rules[rows[row].rule];
    const grouping = rule.kind === 'limit' ? limitScope(this.instance, rule).grouping : null;
    return nameOf(rule, grouping?.label(rows[row].group));
  }
}

/** As a sentence refers to it. */
function nameOf(rule: RuleRecord, group: string | null = null): string {
  if (rule.builtIn === 'budget' || rule.builtIn === 'minimum')
    return `the ${rule.builtIn} of ${group}`;
  if (rule.kind === 'pair') return `the cannibal pair ${rule.name}`;
  if (rule.builtIn)
    return `the ${rule.builtIn === 'hurdle' ? 'hurdle rate' : 'limit of offers per client'}`;
  return `“${rule.name}”${group === null ? '' : ` for ${group}`}`;
}

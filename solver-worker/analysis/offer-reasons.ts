// Why a client gets an offer, or why not: what it would add, which rules stand in its way, and what
// the room that it takes is worth to other offers.
import type { Block } from '../formulation/block';
import { formulate } from '../formulation/formulation';
import { excessOver } from '../model/check-report';
import { checkSequence } from '../model/check-sequences';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import {
  clientOf,
  firstOfferOf,
  forEachOffer,
  productOf,
  type OfferVisitor,
} from '../model/offers';
import type { Plan } from '../model/plan';
import type { RuleRecord } from '../model/rule-records';
import { goalIsProfit, limitScope } from '../model/scope';
import type { Sensitivities } from '../model/solution';
import { waysOf, type WayOf } from './offer-way';
import { addedShortfall, RowLedger } from './row-ledger';
import { listed, rounded } from './words';

export interface OfferReason {
  readonly product: number;
  readonly way?: string;
  readonly offered: boolean;
  readonly cost: number;
  readonly expectedReturn: number;
  readonly reason: string;
}

/** A rule's bearing on one offer. A positive amount counts against making it. */
interface Charge {
  readonly rule: string;
  readonly amount: number;
}

/** A hard row that would break if the offer were made or, if it is made, withdrawn. */
interface Bar {
  readonly rule: RuleRecord | undefined;
  /** The offers of the plan that fill it. */
  readonly rivals: readonly number[];
}

interface Weighing {
  /** What it adds to the goal. */
  readonly value: number;
  /** The same, less its charges. */
  readonly net: number;
  /** The largest comes first. */
  readonly charges: readonly Charge[];
  readonly tightRules: readonly string[];
}

const MOST_NAMED = 3;
/** A charge below this share of an offer's value explains nothing. */
const SLIGHT = 0.005;

export class OfferReasons {
  private readonly ledger: RowLedger;
  private readonly wayOf: WayOf;
  private readonly ownPrices = new Map<string, number>();

  constructor(
    private readonly instance: Instance,
    plan: Plan,
    private readonly prices: Sensitivities | null,
  ) {
    this.ledger = new RowLedger(formulate(instance));
    this.wayOf = waysOf(instance);
    forEachOffer(instance, plan.offers, (...offer) => this.ledger.flip(...offer));
    for (const { rule, group, side, days, price } of prices?.rules ?? []) {
      this.ownPrices.set(JSON.stringify([rule, group, side, days]), price);
    }
  }

  /** One for each offer that the client may get. */
  of(client: number): OfferReason[] {
    const { instance, ledger } = this;
    const block = ledger.blockOf(client);
    const reasons: OfferReason[] = [];
    for (
      let offer = firstOfferOf(instance, client);
      offer < firstOfferOf(instance, client + 1);
      offer++
    ) {
      if (!instance.eligible[offer]) continue;
      const product = productOf(instance, offer);
      const offered = ledger.offers[offer] === 1;
      reasons.push({
        product,
        way: this.wayOf(offer, client, product),
        offered,
        cost: instance.cost[offer],
        expectedReturn: instance.returns[offer],
        reason: offered ? this.why(offer, block) : this.whyNot(offer, client, product, block),
      });
    }
    return reasons;
  }

  private why(offer: number, block: Block): string {
    const { value, charges, tightRules } = this.weigh(offer, block);
    const against = namesOf(charges.filter(({ amount }) => amount > 0));
    const needing = this.barsTo(offer, block).flatMap(({ rule }) =>
      rule ? this.nameOf(rule) : [],
    );
    const served = [
      ...needing,
      ...namesOf(charges.filter(({ amount }) => amount < 0)),
      ...tightRules,
    ];
    const helps =
      served.length > 0 && `it helps to meet ${listed([...new Set(served)], MOST_NAMED)}`;
    if (value <= 0) {
      const loss =
        value < 0
          ? `It takes ${rounded(-value)} from ${this.goal}`
          : `It adds nothing to ${this.goal}`;
      return helps ? `${loss}, but ${helps}.` : `${loss}, and no rule needs it.`;
    }
    const adds = `It adds ${rounded(value)} to ${this.goal}`;
    if (against.length === 0)
      return helps ? `${adds}, and ${helps}.` : `${adds}, and the rules leave room for it.`;
    const charge = charges.reduce((sum, { amount }) => sum + Math.max(amount, 0), 0);
    const elsewhere = `the ${rounded(charge)} that it costs under ${listed(against, MOST_NAMED)}`;
    if (value >= charge) return `${adds}, which covers ${elsewhere}.`;
    return `${adds}, short of ${elsewhere}, but ${helps || 'it fills room that was left over'}.`;
  }

  private whyNot(offer: number, client: number, product: number, block: Block): string {
    const closed = this.whyClosed(product);
    if (closed) return closed;
    const { value, net, charges, tightRules } = this.weigh(offer, block);
    const bars = this.barsTo(offer, block);
    const sameProduct = bars.find(({ rule }) => !rule);
    if (sameProduct) {
      return `A client gets a product only once. ${this.instead(sameProduct.rivals, client, value, net, block)}`;
    }
    if (value <= 0 && (net <= 0 || bars.length === 0)) {
      return value < 0
        ? `It would take ${rounded(-value)} from ${this.goal}.`
        : `It would add nothing to ${this.goal}.`;
    }

    const would =
      value > 0 ? `It would add ${rounded(value)}, but` : 'It would help to meet a minimum, but';
    const against = namesOf(charges.filter(({ amount }) => amount > 0));
    const outright = bars.find(({ rivals }) => rivals.length === 0);
    const isPricedOut = net < 0 && against.length > 0;
    if (outright) return `${would} ${this.banWords(outright, offer, client)}.`;
    if (isPricedOut) {
      const rules = listed(against, MOST_NAMED);
      return `${would} under ${rules} it would cost ${rounded(value - net)}: the room that it needs is worth more to other offers.`;
    }
    if (bars.length > 0) {
      const rules = [...new Set(bars.flatMap((bar) => this.namesOfBar(bar, offer, client)))];
      const rivals = [...new Set(bars.flatMap((bar) => bar.rivals))];
      const verb = rules.length === 1 ? 'leaves' : 'leave';
      return `${would} ${listed(rules, MOST_NAMED)} ${verb} no room for it. ${this.instead(rivals, client, value, net, block)}`;
    }
    if (tightRules.length > 0)
      return `${would} other offers have taken the room under ${listed(tightRules, MOST_NAMED)}.`;
    return `It would add ${rounded(value)}, and no rule bars it: the run ended without this last gain.`;
  }

  private get goal(): string {
    return goalIsProfit(this.instance) ? 'the profit' : `the goal (${this.instance.goal})`;
  }

  /** Null for a product that is open, or that one offer could open at no cost. */
  private whyClosed(product: number): string | null {
    const { instance, ledger } = this;
    if (ledger.isOpen(product)) return null;
    const name = productLabel(instance, product);
    if (instance.forced[product] === 'closed') return `${name} is forced to stay closed.`;
    const needs = ledger.openings[product].flatMap(([row, amount]) =>
      ledger.isOver(row, amount) && !this.isMinimumOfOne(row, product) ? [this.rowName(row)] : [],
    );
    const fixedCost = -ledger.formulation.openingGains[product];
    const burdens = [
      ...(fixedCost > 0 ? [`pay its fixed cost of ${rounded(fixedCost)}`] : []),
      ...(needs.length > 0 ? [`meet ${listed(needs, MOST_NAMED)}`] : []),
    ];
    return burdens.length > 0
      ? `${name} is closed in this plan. To open, it would have to ${listed(burdens)}.`
      : null;
  }

  private isMinimumOfOne(row: number, product: number): boolean {
    const { rows, rules } = this.ledger.formulation;
    return rules[rows[row].rule].builtIn === 'minimum' && this.instance.minOffers[product] === 1;
  }

  private weigh(offer: number, block: Block): Weighing {
    const { instance, ledger } = this;
    const sign = ledger.offers[offer] ? -1 : 1;
    const effects = ledger.effectsOf(offer, clientOf(instance, offer), productOf(instance, offer));
    const totals = new Map<string, number>();
    const charge = (rule: string, amount: number) =>
      totals.set(rule, (totals.get(rule) ?? 0) + amount);
    const tightRules = new Set<string>();
    for (let at = 0; at < effects.count; at++) {
      const [row, amount] = [effects.rows[at], effects.amounts[at]];
      const price = this.priceOf(row);
      if (price > 0) charge(this.rowName(row), price * amount);
      else if (ledger.isSoft(row))
        charge(this.rowName(row), sign * ledger.penaltyFor(row, sign * amount));
      if (sign * amount > 0 && ledger.isOver(row, sign * amount)) tightRules.add(this.rowName(row));
    }
    this.forEachRowOf(offer, block, (row, amount, load) => {
      if (block.shortfalls[row] < 0) return;
      const penalty =
        block.penalties[block.shortfalls[row]] * addedShortfall(load, amount, block.limits[row]);
      charge(this.nameOf(ledger.formulation.rules[block.rules[row]]), sign * penalty);
    });
    const { value } = effects;
    const charges = [...totals]
      .map(([rule, amount]) => ({ rule, amount }))
      .filter(({ amount }) => Math.abs(amount) > SLIGHT * Math.abs(value))
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
    const net = charges.reduce((left, { amount }) => left - amount, value);
    return { value, net, charges, tightRules: [...tightRules] };
  }

  /** Visits the block's rows that hold the offer, with what changing its state would add to each. */
  private forEachRowOf(
    offer: number,
    block: Block,
    visit: (row: number, amount: number, load: number) => void,
  ) {
    const sign = this.ledger.offers[offer] ? -1 : 1;
    for (let row = 0; row < block.rowCount; row++) {
      for (let entry = block.rowStarts[row]; entry < block.rowStarts[row + 1]; entry++) {
        if (block.offers[block.items[entry]] !== offer) continue;
        visit(row, sign * block.values[entry], this.ledger.loadIn(block, row));
      }
    }
  }

  private barsTo(offer: number, block: Block): Bar[] {
    const bars: Bar[] = [];
    this.forEachRowOf(offer, block, (row, amount, load) => {
      if (block.shortfalls[row] >= 0 || amount < 0) return;
      if (excessOver(load + amount, block.limits[row], amount) === 0) return;
      const rivals: number[] = [];
      for (let entry = block.rowStarts[row]; entry < block.rowStarts[row + 1]; entry++) {
        const other = block.offers[block.items[entry]];
        if (this.ledger.offers[other] && block.values[entry] > 0) rivals.push(other);
      }
      bars.push({ rule: this.ledger.formulation.rules[block.rules[row]], rivals });
    });
    return bars;
  }

  /** One row may stand for several conflicts, so the checker says which the offer would break. */
  private namesOfBar({ rule }: Bar, offer: number, client: number): string[] {
    if (rule?.kind !== 'conflict') return rule ? [this.nameOf(rule)] : [];
    const { instance, ledger } = this;
    const forEach = (visit: OfferVisitor) => {
      for (
        let each = firstOfferOf(instance, client);
        each < firstOfferOf(instance, client + 1);
        each++
      ) {
        if (each === offer || ledger.offers[each]) visit(each, client, productOf(instance, each));
      }
    };
    const names: string[] = [];
    for (const each of ledger.formulation.rules) {
      if (each.kind !== 'conflict') continue;
      checkSequence(instance, { flags: ledger.offers, forEach }, each, () =>
        names.push(this.nameOf(each)),
      );
    }
    return names;
  }

  private banWords(bar: Bar, offer: number, client: number): string {
    const rules = listed(this.namesOfBar(bar, offer, client), MOST_NAMED);
    if (bar.rule?.kind === 'only-with')
      return `under ${rules} it goes only with an offer that the client does not get`;
    const countsPast = this.instance.history && (bar.rule?.kind !== 'limit' || bar.rule.withinDays);
    return `it is ruled out by ${rules}${countsPast ? ', past contacts counted' : ''}`;
  }

  /** "The plan makes Card (email) instead, which adds 9." */
  private instead(
    rivals: readonly number[],
    client: number,
    value: number,
    net: number,
    block: Block,
  ): string {
    const { instance } = this;
    const names = rivals.map((rival) => {
      const [owner, product] = [clientOf(instance, rival), productOf(instance, rival)];
      const way = this.wayOf(rival, owner, product);
      const to = owner === client ? '' : ` to client ${clientLabel(instance, owner)}`;
      return `${productLabel(instance, product)}${way ? ` (${way})` : ''}${to}`;
    });
    const weighed = rivals.map((rival) => this.weigh(rival, block));
    const [least] = [...weighed].sort((a, b) => a.net - b.net);
    const adds = `${rivals.length > 1 ? 'each adds at least' : 'it adds'} ${rounded(Math.min(...weighed.map((it) => it.value)))}`;
    const lead = `The plan offers ${listed(names, MOST_NAMED + 1)} instead`;
    if (weighed.every((rival) => rival.value >= value)) return `${lead}: ${adds}.`;
    if (least.net < net)
      return `${lead}, to fit the client’s other offers and the campaign’s limits.`;
    const worth = `${rivals.length > 1 ? 'each is worth at least' : 'it is worth'} ${rounded(least.net)}`;
    return `${lead}: at the rules’ prices ${worth}, against ${rounded(net)} for this one.`;
  }

  private priceOf(row: number): number {
    const { rows, rules } = this.ledger.formulation;
    const { rule: number, group, side, days } = rows[row];
    const rule = rules[number];
    if (!this.prices) return 0;
    if (rule.builtIn === 'hurdle') return this.prices.hurdle;
    if (rule.builtIn === 'budget' || rule.builtIn === 'minimum')
      return this.prices[rule.builtIn][group];
    return (
      this.ownPrices.get(
        JSON.stringify([rule.name, this.groupOf(row), side < 0 ? 'min' : 'max', days]),
      ) ?? 0
    );
  }

  private groupOf(row: number): string | null {
    const { rows, rules } = this.ledger.formulation;
    const rule = rules[rows[row].rule];
    return rule.kind === 'limit'
      ? limitScope(this.instance, rule).grouping.label(rows[row].group)
      : null;
  }

  private rowName(row: number): string {
    const { rows, rules } = this.ledger.formulation;
    return this.nameOf(rules[rows[row].rule], this.groupOf(row));
  }

  private nameOf(rule: RuleRecord, group: string | null = null): string {
    if (rule.builtIn === 'budget' || rule.builtIn === 'minimum')
      return `the ${rule.builtIn} of ${group}`;
    if (rule.kind === 'pair') return `the cannibal pair ${rule.name}`;
    if (rule.builtIn) return `the ${rule.builtIn === 'hurdle' ? 'hurdle rate' : 'contact limit'}`;
    return `“${rule.name}”${group === null ? '' : ` for ${group}`}`;
  }
}

const namesOf = (charges: readonly Charge[]) => charges.map(({ rule }) => rule);

// Says in plain words why a client gets an offer, or why not.
import { goalOf } from '../model/goal';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { clientOf, firstOfferOf, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { limitScope } from '../model/scope';
import type { Sensitivities } from '../model/solution';
import { waysOf, type WayOf } from './offer-way';
import { OfferWeigher, type Bar, type Weighing } from './offer-weigher';
import { listed, rounded } from './words';

export interface OfferReason {
  readonly product: number;
  readonly way?: string;
  readonly offered: boolean;
  readonly cost: number;
  readonly expectedReturn: number;
  readonly reason: string;
}

const MOST_NAMED = 3;

const named = (names: readonly string[]) => listed([...new Set(names)], MOST_NAMED);
const chargedBy = ({ charges }: Weighing, sign: 1 | -1) =>
  charges.flatMap(({ rule, amount }) => (sign * amount > 0 ? [rule] : []));

export class OfferReasons {
  private readonly weigher: OfferWeigher;
  private readonly wayOf: WayOf;
  private readonly goal: string;
  private readonly isLeast: boolean;

  constructor(
    private readonly instance: Instance,
    private readonly plan: Plan,
    prices: Sensitivities | null,
  ) {
    this.weigher = new OfferWeigher(instance, plan, prices);
    this.wayOf = waysOf(instance);
    const { measure, isLeast } = goalOf(instance);
    this.goal = measure === 'profit' || isLeast ? `the ${measure}` : `the goal (${measure})`;
    this.isLeast = isLeast;
  }

  /** One for each offer that the client may get. */
  of(client: number): OfferReason[] {
    const { instance } = this;
    const reasons: OfferReason[] = [];
    const end = firstOfferOf(instance, client + 1);
    for (let offer = firstOfferOf(instance, client); offer < end; offer++) {
      if (!instance.eligible[offer]) continue;
      const [product, offered] = [productOf(instance, offer), this.plan.offers[offer] === 1];
      reasons.push({
        product,
        way: this.wayOf(offer, client, product),
        offered,
        cost: instance.cost[offer],
        expectedReturn: instance.returns[offer],
        reason: offered ? this.why(offer) : (this.whyClosed(offer) ?? this.whyNot(offer, client)),
      });
    }
    return reasons;
  }

  /** "adds 9 to the profit". Under a least goal, what lowers the objective adds to the measure. */
  private effect(value: number, ending: 's' | ''): string {
    const change = this.isLeast ? -value : value;
    if (change < 0) return `take${ending} ${rounded(-change)} from ${this.goal}`;
    return `add${ending} ${change > 0 ? rounded(change) : 'nothing'} to ${this.goal}`;
  }

  private why(offer: number): string {
    const weighing = this.weigher.weigh(offer);
    const { value, charges, fullRules, bars } = weighing;
    const served = [
      ...bars.flatMap(({ names }) => names),
      ...chargedBy(weighing, -1),
      ...fullRules,
    ];
    const helps = served.length > 0 && `it helps to meet ${named(served)}`;
    if (value <= 0) {
      const loss = `It ${this.effect(value, 's')}`;
      return helps ? `${loss}, but ${helps}.` : `${loss}, and the rules would hold without it.`;
    }
    const adds = `It ${this.effect(value, 's')}`;
    const against = chargedBy(weighing, 1);
    if (against.length === 0) return `${adds}, and ${helps || 'the rules leave room for it'}.`;
    const charge = charges.reduce((sum, { amount }) => sum + Math.max(amount, 0), 0);
    const room = `The room that it takes under ${named(against)} is worth`;
    if (value >= charge) return `${adds}. ${room} only ${rounded(charge)} elsewhere.`;
    return `${adds}. ${room} ${rounded(charge)} elsewhere, but ${helps || 'this was left over'}.`;
  }

  /** Null for a product that is open, or that this offer could open at no cost. */
  private whyClosed(offer: number): string | null {
    const debts = this.weigher.openingDebts(offer);
    if (!debts) return null;
    const product = productOf(this.instance, offer);
    const name = productLabel(this.instance, product);
    if (this.instance.forced[product] === 'closed') return `${name} is forced to stay closed.`;
    const burdens = [
      ...(debts.fixedCost > 0 ? [`earn its fixed cost of ${rounded(debts.fixedCost)}`] : []),
      ...(debts.rules.length > 0 ? [`satisfy ${named(debts.rules)}`] : []),
    ];
    if (burdens.length === 0) return null;
    return `${name} is closed in this plan. To open, it would have to ${listed(burdens)}.`;
  }

  /** The most basic reason comes first: one that holds whatever the rest of the plan is. */
  private whyNot(offer: number, client: number): string {
    const weighing = this.weigher.weigh(offer);
    const { value, net, fullRules, bars } = weighing;
    const sameProduct = bars.find(({ rule }) => !rule);
    if (value <= 0 && (net <= 0 || bars.length === 0)) {
      return `It would ${this.effect(value, '')}.`;
    }
    const would = `It would ${value > 0 ? `add ${rounded(value)}` : `help to meet ${named(chargedBy(weighing, -1))}`}, but`;
    const outright = bars.find(({ rivals }) => rivals.length === 0);
    if (outright) return `${would} ${this.ban(outright)}.`;
    if (sameProduct) {
      return `${would} a client gets a product only once. ${this.instead([sameProduct], client, weighing)}`;
    }
    const against = chargedBy(weighing, 1);
    if (net < 0 && against.length > 0) {
      const charge = weighing.charges.reduce((sum, { amount }) => sum + Math.max(amount, 0), 0);
      return `${would} the room that it needs under ${named(against)} is worth ${rounded(charge)} elsewhere.`;
    }
    if (bars.length > 0) {
      const rules = named(bars.flatMap(({ names }) => names));
      return `${would} there is no room for it under ${rules}. ${this.instead(bars, client, weighing)}`;
    }
    return fullRules.length > 0
      ? `${would} other offers have taken the room under ${named(fullRules)}.`
      : `It would add ${rounded(value)}, and no rule bars it: the run ended without this last gain.`;
  }

  private ban({ rule, names }: Bar): string {
    if (rule?.kind === 'only-with') {
      const lacking = rule.per?.length ? 'the plan does not make' : 'the client does not get';
      return `under ${named(names)} it goes only with an offer that ${lacking}`;
    }
    if (rule?.kind === 'conflict') return `a past contact rules it out under ${named(names)}`;
    const countsPast =
      this.instance.history &&
      rule?.kind === 'limit' &&
      limitScope(this.instance, rule).countsHistory;
    return `it is ruled out by ${named(names)}${countsPast ? ', which counts past contacts too' : ''}`;
  }

  /** "The plan offers Card (email) instead, which adds 9." */
  private instead(bars: readonly Bar[], client: number, own: Weighing): string {
    const { instance } = this;
    const rivals = [...new Set(bars.flatMap((bar) => bar.rivals))];
    const names = rivals.map((rival) => {
      const [owner, product] = [clientOf(instance, rival), productOf(instance, rival)];
      const way = this.wayOf(rival, owner, product);
      const to = owner === client ? '' : ` to client ${clientLabel(instance, owner)}`;
      return `${productLabel(instance, product)}${way ? ` (${way})` : ''}${to}`;
    });
    const weighed = rivals.map((rival) => this.weigher.weigh(rival));
    const least = (key: 'value' | 'net') => Math.min(...weighed.map((rival) => rival[key]));
    const lead = `The plan offers ${listed(names, MOST_NAMED + 1)} instead`;
    if (this.isLeast) return `${lead}.`;
    const [which, atLeast] = rivals.length > 1 ? ['each of which', ' at least'] : ['which', ''];
    if (least('value') >= own.value)
      return `${lead}, ${which} adds${atLeast} ${rounded(least('value'))}.`;
    if (least('net') < own.net)
      return `${lead}, which fits better with its other offers and the other rules.`;
    return `${lead}, ${which} is worth${atLeast} ${rounded(least('net'))} at the rules’ prices, against ${rounded(own.net)} for this one.`;
  }
}

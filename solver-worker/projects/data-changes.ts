// What differs between two versions of a campaign's data. Clients go by ID, and products by name.
import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../model/errors';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { clientMatcher, productMatcher } from '../model/matching';
import { firstOfferOf, forEachOffer, productOf } from '../model/offers';
import { applyScenario, type Scenario } from '../model/scenario';
import { needsOf, overlapWithSent, pastOf, withPast, type PastRequest } from './past';
import { datingOf } from './sent-contacts';
import { snapshotId } from './snapshot';

/** A client and a product count as one offer, at the best return among its channels and dates. */
function bestReturns(instance: Instance, client: number, best: Float64Array, products: number[]) {
  products.length = 0;
  const end = firstOfferOf(instance, client + 1);
  for (let offer = firstOfferOf(instance, client); offer < end; offer++) {
    if (!instance.eligible[offer]) continue;
    const [product, gain] = [productOf(instance, offer), instance.returns[offer]];
    if (products.at(-1) !== product) products.push(product);
    else if (gain <= best[product]) continue;
    best[product] = gain;
  }
}

function compareOffers(before: Instance, after: Instance, clients: Int32Array, products: number[]) {
  const scores = { higher: 0, lower: 0, same: 0 };
  const [then, now] = [new Float64Array(before.products), new Float64Array(after.products)];
  const [had, has]: number[][] = [[], []];
  clients.forEach((earlier, client) => {
    if (earlier < 0) return;
    then.fill(NaN);
    bestReturns(before, earlier, then, had);
    bestReturns(after, client, now, has);
    for (const product of has) {
      const change = now[product] - then[products[product]];
      if (!Number.isNaN(change)) scores[change > 0 ? 'higher' : change < 0 ? 'lower' : 'same']++;
    }
  });
  return scores;
}

function totalsOf(instance: Instance) {
  const totals = instance.forced.map(() => ({ offers: 0, clients: 0, returns: 0, last: -1 }));
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const total = totals[product];
    total.offers++;
    total.returns += instance.returns[offer];
    if (total.last !== client) total.clients++;
    total.last = client;
  });
  return totals.map(({ offers, clients, returns }) => ({
    clients,
    meanReturn: offers > 0 ? returns / offers : null,
  }));
}

const NAMED_CLIENTS = 3;

/** Clients who were listed with no offer allowed, as after an opt-out, and who can now get one. */
function unblocked(before: Instance, after: Instance, clients: Int32Array) {
  const offersOf = (instance: Instance, client: number) =>
    instance.eligible.subarray(firstOfferOf(instance, client), firstOfferOf(instance, client + 1));
  const examples: string[] = [];
  let count = 0;
  clients.forEach((earlier, client) => {
    if (earlier < 0) return;
    const had = offersOf(before, earlier);
    if (had.length === 0 || had.includes(1) || !offersOf(after, client).includes(1)) return;
    if (count++ < NAMED_CLIENTS) examples.push(clientLabel(after, client));
  });
  return { count, examples };
}

const allowedIn = ({ eligible }: Instance) => eligible.reduce((count, may) => count + may, 0);

function turnover(before: string[], after: string[]) {
  return {
    added: after.filter((name) => !before.includes(name)),
    removed: before.filter((name) => !after.includes(name)),
  };
}

export function dataChanges(before: Instance, after: Instance) {
  const [clientsThen, productsThen] = [clientMatcher(before), productMatcher(before)];
  const clients = Int32Array.from(
    { length: after.clients },
    (_, client) => clientsThen.find(clientLabel(after, client)) ?? -1,
  );
  const products = after.forced.map(
    (_, product) => productsThen.find(productLabel(after, product)) ?? -1,
  );
  const stayed = new Uint8Array(before.clients);
  for (const client of clients) if (client >= 0) stayed[client] = 1;
  const kept = stayed.reduce((count, stays) => count + stays, 0);
  const scores = compareOffers(before, after, clients, products);
  const keptOffers = scores.higher + scores.lower + scores.same;
  const [then, now] = [totalsOf(before), totalsOf(after)];
  const [offersThen, offersNow] = [then, now].map((totals) =>
    totals.reduce((count, product) => count + product.clients, 0),
  );
  const counts = (was: number, is: number, both: number) => ({
    ...{ before: was, after: is },
    ...{ added: is - both, removed: was - both },
  });
  const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);
  const ruleNamed = (name: string) => before.rules.find((rule) => rule.name === name);
  return {
    clients: counts(before.clients, after.clients, kept),
    /** A client and a product count once here, and once for each channel and date in `possibleOffers`. */
    offers: counts(offersThen, offersNow, keptOffers),
    possibleOffers: { before: allowedIn(before), after: allowedIn(after) },
    unblocked: unblocked(before, after, clients),
    /** Of the offers in both. */
    scores,
    /** `before` is null for a new product, and `after` for one that is gone. */
    products: [
      ...now.map((totals, product) => ({
        name: productLabel(after, product),
        before: products[product] < 0 ? null : then[products[product]],
        after: totals as typeof totals | null,
      })),
      ...then.flatMap((totals, product) =>
        products.includes(product)
          ? []
          : { name: productLabel(before, product), before: totals, after: null },
      ),
    ],
    columns: turnover(namesOf(before.attributes), namesOf(after.attributes)),
    /** Those in the campaign's own tables. */
    rules: {
      ...turnover(namesOf(before.rules), namesOf(after.rules)),
      changed: namesOf(
        after.rules.filter((rule) => !isDeepStrictEqual(rule, ruleNamed(rule.name) ?? rule)),
      ),
    },
  };
}

export type DataChanges = ReturnType<typeof dataChanges>;

export interface Comparison extends Omit<PastRequest, 'instance' | 'needs'> {
  readonly before: Instance | null;
  readonly after: Instance;
  readonly scenarios: readonly Scenario[];
  /** The offers of each that the project leaves. */
  readonly eligibleBefore?: Uint8Array;
  readonly eligible?: Uint8Array;
}

export function compareData(comparison: Comparison) {
  const { before, after, scenarios, sent, startDay, eligible = after.eligible } = comparison;
  const needs = needsOf(scenarios.flatMap(({ rules = [] }) => rules));
  const dated = withPast(after, pastOf({ instance: after, sent, startDay, needs }));
  const dataOf = (instance: Instance) =>
    snapshotId({ ...instance, notes: [], schema: undefined, suppression: undefined });
  return {
    changes:
      before &&
      dataChanges(
        { ...before, eligible: comparison.eligibleBefore ?? before.eligible },
        { ...after, eligible },
      ),
    isSame: before !== null && dataOf(before) === dataOf(after),
    misfits: scenarios
      .map((scenario) => ({ name: scenario.name, reasons: misfitsOf(dated, scenario) }))
      .filter(({ reasons }) => reasons.length > 0),
    dating: datingOf(after),
    overlap: overlapWithSent(after, sent),
    notes: after.notes,
  };
}

/** Why a scenario cannot be solved on the campaign: for each of its rules, and for the rest of it. */
function misfitsOf(instance: Instance, scenario: Scenario): string[] {
  const { rules = [], ...rest } = scenario;
  const unchecked = { ...rest, rules: rules.map((rule) => ({ ...rule, off: true })), limits: [] };
  const parts = [unchecked, ...rules.map((rule) => ({ name: scenario.name, rules: [rule] }))];
  const misfits = parts.flatMap((part) => refusalOf(instance, part));
  return misfits.length > 0 ? misfits : refusalOf(instance, scenario);
}

function refusalOf(instance: Instance, scenario: Scenario): string[] {
  try {
    applyScenario(instance, scenario);
    return [];
  } catch (error) {
    if (error instanceof UserError) return [error.message];
    throw error;
  }
}

// The part of a what-if that changes what offers return or cost.
import { CHANNEL, PROBABILITY, rowOf, type NumberAttribute } from './attribute';
import { categoriesOf } from './categories';
import type { Instance } from './instance';
import { findAmong, suggestion } from './lookup';
import { channelMatcher } from './matching';
import { firstOfferOf, productOf, type OfferVisitor } from './offers';
import { sharedFloat64 } from './shared-array';

type Refusal = (cause: string) => Error;

export interface ValueChange {
  /** From 0. */
  readonly product: number;
  readonly valuePerSale?: number;
  readonly valueScale?: number;
}

export function changedReturns(
  instance: Instance,
  changes: readonly ValueChange[],
  refuse: Refusal,
): Float64Array {
  const [values, scales] = [NaN, 1].map((usual) => new Float64Array(instance.products).fill(usual));
  for (const { product, valuePerSale, valueScale } of changes) {
    values[product] = valuePerSale ?? values[product];
    scales[product] = valueScale ?? scales[product];
  }
  const setsValues = !values.every(Number.isNaN);
  if (!setsValues && scales.every((scale) => scale === 1)) return instance.returns;
  const chances = numbersNamed(instance, PROBABILITY);
  if (setsValues && !chances) {
    throw refuse(
      'sets a value per sale, but the offers have no probabilities. Scale their returns instead.',
    );
  }
  const returns = sharedFloat64(instance.returns.length);
  forAllOffers(instance, (offer, client, product) => {
    const own = numberOf(chances, offer, client, product) * values[product];
    returns[offer] = (Number.isNaN(own) ? instance.returns[offer] : own) * scales[product];
  });
  return returns;
}

/** An offer's cost per sale, where it has one, still comes on top of its channel's cost. */
export function changedCosts(
  instance: Instance,
  changes: readonly { readonly channel: string; readonly cost: number }[],
  refuse: Refusal,
): Float64Array {
  if (changes.length === 0) return instance.cost;
  const column = findAmong(instance.attributes, CHANNEL);
  const channels = channelMatcher(instance);
  const costOfChannel = channels.names.map(() => NaN);
  for (const { channel, cost } of changes) {
    const found = channels.find(channel);
    if (found === undefined) {
      const hint = suggestion(channel, channels.names);
      throw refuse(`names the channel "${channel}", which the campaign lacks.${hint}`);
    }
    costOfChannel[found] = cost;
  }
  if (!column) return instance.cost;

  const { codes, starts, values } = categoriesOf(column);
  const [chances, perSale] = [PROBABILITY, 'Cost per sale'].map((it) => numbersNamed(instance, it));
  const costs = sharedFloat64(instance.cost.length);
  forAllOffers(instance, (offer, client, product) => {
    const cell = codes[rowOf(column, offer, client, product)];
    const isOneChannel = starts[cell + 1] - starts[cell] === 1;
    const own = isOneChannel ? costOfChannel[values[starts[cell]]] : NaN;
    const onSale =
      numberOf(chances, offer, client, product) * numberOf(perSale, offer, client, product);
    costs[offer] = Number.isNaN(own) ? instance.cost[offer] : own + (onSale || 0);
  });
  return costs;
}

function numbersNamed({ attributes }: Instance, name: string): NumberAttribute | undefined {
  const column = findAmong(attributes, name);
  return column?.kind === 'number' ? column : undefined;
}

function numberOf(
  column: NumberAttribute | undefined,
  offer: number,
  client: number,
  product: number,
) {
  return column ? column.numbers[rowOf(column, offer, client, product)] : NaN;
}

/** Forbidden ones too: a standing control group is compared by the offers that it cannot get. */
function forAllOffers(instance: Instance, visit: OfferVisitor): void {
  for (let client = 0, offer = 0; client < instance.clients; client++) {
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      visit(offer, client, productOf(instance, offer));
    }
  }
}

// Counts each class of offers and sizes up its values, from which the rows get their scales.
import { classOf } from '../../../formulation/classes';
import { forEachCoefficient, type Formulation } from '../../../formulation/formulation';
import { GOAL } from '../../../formulation/linking-rows';
import { clientOf, productOf } from '../../../model/offers';
import { ordinaryGains } from '../../tolerance';
import { SHARDS } from '../tuning';

export interface Census {
  /** Per class and slot: the sum of the sizes of its items' values. So the first slot counts them. */
  readonly sizes: Float64Array;
  /** Per class and slot: a divisor of all those values, as `commonDivisor` gives it. */
  readonly divisors: Float64Array;
  /** Per slot. */
  readonly hasNegatives: boolean[];
  /** The mean size of an offer's goal, from a sample; NaN if that has none. */
  readonly typicalGain: number;
}

/** Divisors are sought among multiples of this. */
export const FINEST_DIVISOR = 1e-4;

/** In multiples of `FINEST_DIVISOR`, where 0 is the start and NaN means that there is none. */
export function commonDivisor(divisor: number, value: number): number {
  const exact = Math.abs(value) / FINEST_DIVISOR;
  let rest = Math.floor(exact + 0.5);
  if (!(Math.abs(exact - rest) <= 1e-14 * exact && rest < 1e12) || Number.isNaN(divisor))
    return NaN;
  let common = divisor;
  while (rest !== 0) {
    const remainder = common % rest;
    common = rest;
    rest = remainder;
  }
  return common;
}

export function takeCensus(formulation: Formulation): Census {
  const { columns, reach, classes, instance } = formulation;
  const slots = columns.length + 1;
  const sizes = new Float64Array(reach.classCount * slots);
  const divisors = new Float64Array(sizes.length);
  const hasNegatives = [false, ...columns.map(({ numbers }) => hasNegative(numbers))];
  countOffers(formulation, sizes, divisors);
  // A client has at most one flag of a class, and only with an offer that raises it.
  for (let own = 0; reach.ofOffers && own < classes.count; own++) {
    for (const flag of reach.ofOffers.values.subarray(
      reach.ofOffers.starts[own],
      reach.ofOffers.starts[own + 1],
    ))
      sizes[flag * slots] = Math.min(sizes[flag * slots] + sizes[own * slots], instance.clients);
  }
  for (let own = 0; own < reach.classCount; own++) divisors[own * slots] = 1 / FINEST_DIVISOR;
  return { sizes, divisors, hasNegatives, typicalGain: typicalGainOf(formulation) };
}

function hasNegative(numbers: Float64Array): boolean {
  for (let at = 0; at < numbers.length; at++) if (numbers[at] < 0) return true;
  return false;
}

function countOffers(
  { instance, classes, columns }: Formulation,
  sizes: Float64Array,
  divisors: Float64Array,
) {
  const { clients, products, index, eligible } = instance;
  const slots = columns.length + 1;
  const latest = new Float64Array(sizes.length);
  for (let client = 0, offer = 0; client < clients; client++) {
    const first = offer;
    for (const end = index ? index.starts[client + 1] : first + products; offer < end; offer++) {
      if (eligible[offer] === 0) continue;
      const own =
        slots * classOf(classes, offer, client, index ? index.product[offer] : offer - first);
      sizes[own]++;
      for (let slot = 1, at = own + 1; slot < slots; slot++, at++) {
        const { numbers, of } = columns[slot - 1];
        const cell = numbers[of === 'client' ? client : offer];
        if (cell !== cell) continue;
        sizes[at] += Math.abs(cell);
        if (divisors[at] !== divisors[at] || cell === latest[at]) continue;
        latest[at] = cell;
        if (isMultiple(cell, divisors[at])) continue;
        const common = commonDivisor(divisors[at], cell);
        // Once it is as fine as it gets, rounding a limit to it gains nothing.
        divisors[at] = common === 1 ? NaN : common;
      }
    }
  }
}

function isMultiple(value: number, divisor: number): boolean {
  const times = Math.abs(value) / (divisor * FINEST_DIVISOR);
  return Math.abs(times - Math.floor(times + 0.5)) <= 1e-14 * times && times < 1e12;
}

function typicalGainOf(formulation: Formulation): number {
  const { instance } = formulation;
  const gains: number[] = [];
  // An odd step does not keep meeting the same product.
  const step = Math.ceil(instance.eligible.length / SHARDS.gainsSampled) | 1;
  for (let offer = 0; offer < instance.eligible.length; offer += step) {
    if (instance.eligible[offer] === 0) continue;
    const [client, product] = [clientOf(instance, offer), productOf(instance, offer)];
    forEachCoefficient(
      formulation,
      offer,
      client,
      product,
      (row, value) => row === GOAL && gains.push(value),
    );
  }
  const ordinary = ordinaryGains(gains);
  return ordinary.reduce((total, gain) => total + Math.abs(gain), 0) / ordinary.length;
}

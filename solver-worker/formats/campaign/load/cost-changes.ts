// Costs that come on top of the tables' own: those typed for a channel, and those paid per sale.
import { BLANK, CHANNEL, PROBABILITY, rowOf, type Attribute } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import { clientLabel, productLabel, type Instance } from '../../../model/instance';
import { findAmong } from '../../../model/lookup';
import { channelMatcher } from '../../../model/matching';
import { forEachOffer } from '../../../model/offers';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import { hasRole, withRole } from '../mapped-table';
import { CORRECT_MAPPING } from '../problems';
import type { AttributeList } from './attributes';
import type { EverydayRule } from './everyday-rules';
import type { Reading } from './reading';

/** Where the tables give profits, those stay as they are, and the return moves with the cost. */
function costSetter({ cost, returns }: Instance, { layout }: Reading) {
  const isNet = layout.scores.some((it) => hasRole(it, 'profit') && !hasRole(it, 'return'));
  return (offer: number, amount: number) => {
    if (isNet) returns[offer] += amount - cost[offer];
    cost[offer] = amount;
  };
}

/** Changes the costs in place, and returns the rules that the capacities stand for. */
export function applyTypedChannels(instance: Instance, reading: Reading): EverydayRule[] {
  const typed = Object.entries(reading.options.channels ?? {});
  if (typed.length === 0) return [];
  const [attribute, channels] = [findAmong(instance.attributes, CHANNEL), channelMatcher(instance)];
  const costs = new Float64Array(channels.names.length).fill(NaN);
  const rules = typed.flatMap(([name, { cost = NaN, capacity }]): EverydayRule | [] => {
    const channel = channels.find(name);
    if (channel === undefined)
      reading.notes.addFirst(
        `No offer has the channel ${quote(name)}, so what was typed for it is not used.`,
      );
    else costs[channel] = cost;
    if (channel === undefined || capacity === undefined) return [];
    const label = channels.names[channel];
    const where = [{ attribute: CHANNEL, criterion: label }];
    const rule = {
      kind: 'limit',
      name: `Capacity: ${label}`,
      measure: 'offers',
      max: capacity,
      where,
    } as const;
    return { rule, place: 'The typed channels', label };
  });
  if (!attribute || costs.every(Number.isNaN)) return rules;
  const { codes, starts, values } = categoriesOf(attribute);
  // An offer that goes by several channels costs what they all do.
  const costOfCell = starts.slice(1).reduce<number[]>((all, end, code) => {
    all.push(values.subarray(starts[code], end).reduce((sum, at) => sum + costs[at], 0));
    return all;
  }, []);
  const setCost = costSetter(instance, reading);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const code = codes[rowOf(attribute, offer, client, product)];
    if (code !== BLANK && !Number.isNaN(costOfCell[code])) setCost(offer, costOfCell[code]);
  });
  return rules;
}

/** Adds to each offer's cost its chance of a sale times what a sale costs. */
export function addCostsPerSale(
  instance: Instance,
  attributes: AttributeList,
  reading: Reading,
): void {
  const { tables } = reading.layout;
  const mapped = tables.find((it) => hasRole(it, 'costPerSale'));
  if (!mapped) return;
  const [{ header, position }] = withRole(mapped, 'costPerSale');
  const refusal = (cause: string) =>
    problemAt(
      mapped.table.place(mapped.header?.line, position),
      `${quote(header)} ${cause}`,
      CORRECT_MAPPING,
      leaveUnused(header),
    );
  const own = attributes.withRole('saleProbability');
  const [perSale, chance] = [
    attributes.withRole('costPerSale'),
    own ?? findAmong(instance.attributes, PROBABILITY),
  ];
  const numbersOf = (it?: Attribute) => (it?.kind === 'number' ? it.numbers : new Float64Array());
  const [amounts, chances] = [numbersOf(perSale), numbersOf(chance)];
  if (!perSale || !amounts.some((it) => it > 0)) return;
  if (!chance)
    throw refusal(
      'is paid only on a sale, but the offers have no probability of one. Add a "Probability" column.',
    );
  const isUplift =
    tables.some((it) => it.columns.some((column) => column.isUplift)) ||
    chances.some((it) => it < 0);
  if (isUplift && !own)
    throw refusal(
      'is paid on every sale, but an uplift is not the chance of one. Add a "Probability" column beside the uplift.',
    );
  const setCost = costSetter(instance, reading);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    const amount = amounts[rowOf(perSale, offer, client, product)];
    if (!(amount > 0)) return;
    const probability = chances[rowOf(chance, offer, client, product)];
    if (Number.isNaN(probability)) {
      const what = `${quote(productLabel(instance, product))} to ${quote(clientLabel(instance, client))}`;
      throw refusal(`needs a probability, but the offer of ${what} has none.`);
    }
    setCost(offer, instance.cost[offer] + probability * amount);
  });
  reading.notes.add(`Each offer's cost includes its probability times ${quote(header)}.`);
}

// Gives an instance its products' terms, its clients' limits and its attributes.
import { CLIENT, PRODUCT, type NumberAttribute } from '../../../model/attribute';
import { NO_CONTACT_LIMIT, type Instance } from '../../../model/instance';
import { fieldNamed } from '../../../model/lookup';
import { offerCount } from '../../../model/offers';
import { leaveUnused, problemAt, quote } from '../../input/problems';
import { isGivenAnywhere, placeOfSetting } from '../layout';
import { hasRole, tablesOf, withRole } from '../mapped-table';
import { quotedList } from '../problems';
import type { ColumnRole } from '../schema';
import type { AttributeList } from './attributes';
import { isLimitRole, ruleOfColumn, type EverydayRule } from './everyday-rules';
import type { Gathered } from './gathered';
import { valuesIn } from './groups';
import { numbersIn, type KeyedColumn } from './keyed-rows';
import type { Fallbacks } from './offer-amounts';
import type { Reading } from './reading';
import { readSetting } from './settings';

/** The columns of the Products tables, against the products' names. */
export class ProductTerms {
  constructor(
    readonly columns: readonly KeyedColumn[],
    private readonly names: readonly string[],
    private readonly reading: Reading,
  ) {}

  /** Fills the instance's own fields, and returns the rules that the other columns stand for. */
  apply(instance: Instance, attributes: AttributeList): EverydayRule[] {
    const { layout, numbersOf } = this.reading;
    const budget = readSetting('productBudget', 'amount', layout, numbersOf)?.number;
    instance.budget.set(
      this.numbers(
        'budget',
        budget ?? Infinity,
        budget === undefined ? 'there is no limit' : undefined,
      ),
    );
    instance.minOffers.set(this.numbers('minOffers', 0, 'it is 0'));
    instance.fixedCost.set(this.numbers('fixedCost', 0, 'it is 0'));

    const fields: ColumnRole[] = [
      'budget',
      'minOffers',
      'fixedCost',
      'cost',
      'value',
      'totalBudget',
      'hurdle',
      'pairedWith',
    ];
    return this.columns.flatMap((keyed) => {
      const { role, header } = keyed.column;
      const isField = fields.includes(role);
      if (isField && (!keyed.column.isNamed || fieldNamed(instance, header))) return [];
      const { name } = attributes.add(
        keyed.column,
        'product',
        valuesIn(keyed, this.names, this.reading),
      );
      return !isField && isLimitRole(role)
        ? ruleOfColumn(keyed.mapped, { ...keyed.column, role }, PRODUCT, name)
        : [];
    });
  }

  fallbacks(groupCost: NumberAttribute | undefined): Fallbacks {
    const { layout, numbersOf } = this.reading;
    const isOfClients = (role: ColumnRole) =>
      tablesOf(layout, 'clients').some((it) => hasRole(it, role));
    const cost = readSetting('cost', 'amount', layout, numbersOf)?.number;
    const value = readSetting('value', 'signed', layout, numbersOf)?.number;
    const isFree = cost === undefined && !groupCost && !isOfClients('cost');
    return {
      cost: isFree ? this.numbers('cost', 0, 'it is 0') : this.numbers('cost', cost ?? NaN),
      value: this.numbers('value', value ?? (isGivenAnywhere('value', layout) ? NaN : 0)),
      groupCost,
      placeOf: (product, amount) => {
        const keyed = isOfClients(amount) ? undefined : this.withRole(amount);
        return keyed?.mapped.table.place(keyed.rows[product]?.line, keyed.column.position);
      },
    };
  }

  private withRole(role: ColumnRole): KeyedColumn | undefined {
    return this.columns.find(({ column }) => column.role === role);
  }

  /** `meaning` says what a blank stands for, in a note. */
  private numbers(role: ColumnRole, blank: number, meaning?: string): number[] {
    const { names, reading } = this;
    const keyed = this.withRole(role);
    const numbers = keyed && numbersIn(keyed, names, reading.numbersOf(keyed.mapped.table));
    if (!numbers) return names.map(() => blank);
    const blanks = names.filter((_, product) => Number.isNaN(numbers[product]));
    if (meaning && blanks.length > 0) {
      reading.notes.add(
        `${quote(keyed.column.header)} is blank for ${quotedList(blanks)}, so ${meaning}.`,
      );
    }
    return numbers.map((number) => (Number.isNaN(number) ? blank : number));
  }
}

/** Adds the attributes of offers and clients, and returns the rules that columns of clients stand for. */
export function addGatheredColumns(
  instance: Instance,
  gathered: Gathered,
  offerOfRow: Int32Array,
  attributes: AttributeList,
): EverydayRule[] {
  const { layout, notes } = gathered.reading;
  const tables = tablesOf(layout, 'clients');
  const placement = { length: offerCount(instance), indexOf: offerOfRow };
  const [probability] = tables.flatMap((it) => withRole(it, 'probability'));
  if (probability) {
    const numbers = gathered.offers.amounts.probability.collect(placement.length, offerOfRow);
    attributes.add(probability, 'offer', { kind: 'number', numbers });
    if (hasNegative(numbers)) notes.add('Some scores are negative, so they were read as uplifts.');
  }
  const [ofOffers, ofClients] = [gathered.attributes.offer, gathered.attributes.client].map(
    (it) => [...it.values()],
  );
  // Where names clash, an offer's channel or date comes before a client's, and otherwise after.
  const deliveries = ofOffers.filter(
    ({ column }) => column.role === 'channel' || column.role === 'date',
  );
  for (const values of [
    ...deliveries,
    ...ofClients,
    ...ofOffers.filter((it) => !deliveries.includes(it)),
  ]) {
    const isOfClient = ofClients.includes(values);
    const cells = values.finish(isOfClient ? { length: instance.clients } : placement, notes);
    attributes.add(values.column, isOfClient ? 'client' : 'offer', cells);
  }
  return (['minOffers', 'budget'] as const).flatMap((role) => {
    const mapped = tables.find((it) => hasRole(it, role));
    if (!mapped) return [];
    const [column] = withRole(mapped, role);
    const numbers = gathered.limits[role].collect(instance.clients);
    const { name } = attributes.add(column, 'client', { kind: 'number', numbers });
    return ruleOfColumn(mapped, { ...column, role }, CLIENT, name);
  });
}

/** A callback for each of many million numbers would take ten times as long. */
function hasNegative(numbers: Float64Array): boolean {
  for (let at = 0; at < numbers.length; at++) if (numbers[at] < 0) return true;
  return false;
}

export function fillContactLimits(instance: Instance, { limits, reading }: Gathered): void {
  const { layout, numbersOf, notes } = reading;
  const [spelt, bare] = (['contactLimit', 'bareLimit'] as const).map((it) =>
    readSetting(it, 'count', layout, numbersOf),
  );
  const given = spelt ?? bare;
  let defaults = 0;
  for (let client = 0; client < instance.clients; client++) {
    const own = limits.contactLimit.get(client);
    if (Number.isNaN(own)) defaults++;
    instance.contactLimit[client] = Number.isNaN(own) ? (given?.number ?? NO_CONTACT_LIMIT) : own;
  }
  if (spelt && defaults === 0) {
    notes.add(
      `The setting ${quote(spelt.setting.label)} is not used, since every client has a limit of its own.`,
    );
  }
  if (!bare || bare.number === spelt?.number) return;
  const [{ label }, place] = [bare.setting, placeOfSetting(bare.setting)];
  // As a limit per client it would do nothing, so a total is at least as likely.
  if (spelt || defaults === 0 || bare.number > instance.products) {
    const cause = `${quote(label)} is ambiguous: it could limit the contacts of each client, or of the whole campaign.`;
    throw problemAt(
      place,
      `${cause} Call it "Contact limit" or "Total contacts".`,
      leaveUnused(label),
    );
  }
  notes.add(
    `The setting ${quote(label)} was read as the limit for each client, and not for the whole campaign.`,
  );
}

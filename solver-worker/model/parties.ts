// The `Per` of a conflict or an "only with". A party is the clients who count as one under it, such
// as a household. A client whose value is blank is a party alone, and one with two values is in two.
import { BLANK, cellText, type Attribute } from './attribute';
import { categoriesOf } from './categories';
import { groupedBy, Grouping, isPeriod } from './grouping';
import { clientLabel, type Instance } from './instance';
import { firstOfferOf } from './offers';
import { RuleError } from './rule';

export class Parties {
  /** Parties are numbered below this. */
  readonly count: number;
  readonly hasPeriod: boolean;
  private readonly shared: Grouping;
  private readonly periods: Grouping;

  constructor(instance: Instance, per: readonly string[]) {
    const attributes = per.map((name) => groupedBy(instance, name));
    const shared = attributes.filter((attribute) => !isPeriod(attribute));
    this.shared = new Grouping(
      instance,
      shared.map((attribute) => ofClients(instance, attribute)),
    );
    this.periods = new Grouping(instance, attributes.filter(isPeriod));
    this.hasPeriod = this.periods.attributes.length > 0;
    this.count = this.shared.count + instance.clients;
  }

  /** One party or more. */
  of(client: number): number[] {
    const { shared } = this;
    const count = shared.attributes.length > 0 ? shared.find(-1, client, -1) : 0;
    return count > 0 ? shared.found.slice(0, count) : [shared.count + client];
  }

  /** Two offers come under the rule only if this is the same for both. */
  periodOf(offer: number, client: number, product: number): number {
    return this.periods.find(offer, client, product) > 0 ? this.periods.found[0] : -1;
  }

  /** -1 where it falls in no period of the campaign. */
  periodOfPast(contact: number): number {
    return this.periods.findPast(contact) > 0 ? this.periods.found[0] : -1;
  }
}

/** A file of scores alone repeats a client's household on each of its offers. */
function ofClients(instance: Instance, attribute: Attribute): Attribute {
  if (attribute.of === 'client') return attribute;
  const refuse = (why: string) =>
    new RuleError(
      `Per takes what clients share, such as a household, but "${attribute.name}" ${why}. ` +
        'Filter the two offers by it instead.',
      'per',
    );
  if (attribute.of === 'product') throw refuse('describes products');
  const { codes } = categoriesOf(attribute);
  const examples = Int32Array.from({ length: instance.clients }, (_, client) => {
    let example = -1;
    for (let at = firstOfferOf(instance, client); at < firstOfferOf(instance, client + 1); at++) {
      if (codes[at] === BLANK) continue;
      if (example >= 0 && codes[at] !== codes[example]) {
        const both = `${cellText(attribute, example)} and ${cellText(attribute, at)}`;
        throw refuse(`is both ${both} for client ${clientLabel(instance, client)}`);
      }
      example = at;
    }
    return example;
  });
  return attribute.kind === 'text'
    ? { ...attribute, of: 'client', codes: examples.map((at) => attribute.codes[at] ?? BLANK) }
    : {
        ...attribute,
        of: 'client',
        numbers: Float64Array.from(examples, (at) => attribute.numbers[at] ?? NaN),
      };
}

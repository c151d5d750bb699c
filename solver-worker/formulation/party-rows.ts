// The rows of a conflict or an "only with" that reaches across a party, such as a household. A block
// holds whole parties. In a large one, offers that are alike stand in the rows as one reach flag, so
// that the rows grow with its days and not with the square of its clients.
import { rowOf } from '../model/attribute';
import type { Instance } from '../model/instance';
import type { Parties } from '../model/parties';
import type { SequenceRule } from '../model/rule';
import { sequenceScope, type SequenceScope } from '../model/scope';
import type { Block } from './block';
import { MOST_CLIENTS_IN_BLOCK } from './blocks';
import { CliqueCover, wordsFor } from './clique-cover';
import { FIRST, follows, THEN } from './sequence-rows';

/** All that the rule sees in an offer or a past contact. */
interface Contact {
  readonly role: number;
  readonly day: number;
  readonly period: number;
}

/** One offer or, in a large party, all those that are alike. */
interface Unit extends Contact {
  readonly parties: readonly number[];
  readonly members: number[];
  /** Its one member, or the flag over them. */
  item: number;
}

function append<Value>(lists: Map<number, Value[]>, key: number, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

export class PartyRows {
  private readonly scope: SequenceScope;
  private readonly history = new Map<number, Contact[]>();
  private readonly cliques = new CliqueCover();

  constructor(
    instance: Instance,
    private readonly placed: { number: number; rule: SequenceRule; parties: Parties },
    private readonly flagClass: number,
  ) {
    const { rule, parties } = placed;
    const { first, then } = (this.scope = sequenceScope(instance, rule));
    const history = rule.kind === 'conflict' ? instance.history : null;
    history?.client.forEach((client, at) => {
      const role = +first.hasPast(at) * FIRST + +then.hasPast(at) * THEN;
      if (role === 0) return;
      const contact = { role, day: history.day[at], period: parties.periodOfPast(at) };
      for (const party of parties.of(client)) append(this.history, party, contact);
    });
  }

  write(block: Block): void {
    const units = this.unitsOf(block);
    const byParty = new Map<number, Unit[]>();
    for (const unit of units) {
      if (unit.members.length > 1) unit.item = block.addFlag(unit.members, this.flagClass);
      for (const party of unit.parties) append(byParty, party, unit);
    }
    if (this.placed.rule.kind === 'conflict') this.writeConflicts(block, units, byParty);
    else this.writeNeeds(block, units, byParty);
  }

  private unitsOf(block: Block): Unit[] {
    const { first, then, dates } = this.scope;
    const clients = block.clients.slice(0, block.clientCount);
    const partiesOf = clients.map((client) => this.placed.parties.of(client));
    const sizes = new Map<number, number>();
    for (const own of partiesOf)
      for (const party of own) sizes.set(party, (sizes.get(party) ?? 0) + 1);

    const units = new Map<string | number, Unit>();
    clients.forEach((client, member) => {
      const parties = partiesOf[member];
      const isLarge = parties.some((party) => (sizes.get(party) ?? 0) > MOST_CLIENTS_IN_BLOCK);
      for (let item = block.clientStarts[member]; item < block.clientStarts[member + 1]; item++) {
        const [offer, product] = [block.offers[item], block.products[item]];
        const role =
          +first.has(offer, client, product) * FIRST + +then.has(offer, client, product) * THEN;
        if (role === 0) continue;
        const day = dates ? dates.numbers[rowOf(dates, offer, client, product)] : 0;
        const period = this.placed.parties.periodOf(offer, client, product);
        const key = isLarge ? `${role} ${day} ${period} ${parties}` : item;
        const alike = units.get(key);
        if (alike) alike.members.push(item);
        else units.set(key, { role, day, period, parties, members: [item], item });
      }
    });
    return [...units.values()];
  }

  private leadsTo(one: Contact, other: Contact): boolean {
    return (
      (one.role & FIRST) !== 0 &&
      (other.role & THEN) !== 0 &&
      one.period === other.period &&
      follows(one.day, other.day, this.placed.rule.daysApart ?? Infinity)
    );
  }

  private writeConflicts(block: Block, units: Unit[], byParty: Map<number, Unit[]>): void {
    const { number } = this.placed;
    const clash = (one: Contact, other: Contact) =>
      this.leadsTo(one, other) || this.leadsTo(other, one);
    for (const unit of units) {
      const isBanned = unit.parties.some((party) =>
        this.history.get(party)?.some((past) => clash(past, unit)),
      );
      if (isBanned) for (const member of unit.members) block.addEntry(member, 1);
    }
    block.endRow(number, 0);

    for (const unit of units) {
      if (!clash(unit, unit)) continue;
      for (const member of unit.members) block.addEntry(member, 1);
      block.endRow(number, 1);
    }
    for (const own of byParty.values()) {
      const [bits, words] = [this.cliques.emptyGraph(own.length), wordsFor(own.length)];
      for (let one = 1; one < own.length; one++) {
        for (let other = 0; other < one; other++) {
          if (!clash(own[one], own[other])) continue;
          bits[one * words + (other >> 5)] |= 1 << other;
          bits[other * words + (one >> 5)] |= 1 << one;
        }
      }
      this.cliques.write(
        block,
        own.map(({ item }) => item),
        own.length,
        number,
      );
    }
  }

  private writeNeeds(block: Block, units: Unit[], byParty: Map<number, Unit[]>): void {
    for (const unit of units) {
      if (!(unit.role & THEN)) continue;
      // Offers that are alike may vouch for one another, if at least two of them are chosen.
      const weight = unit.members.length > 1 && this.leadsTo(unit, unit) ? 2 : 1;
      block.addEntry(unit.item, weight);
      if (weight > 1) for (const member of unit.members) block.addEntry(member, -1);
      for (const other of new Set(unit.parties.flatMap((party) => byParty.get(party) ?? []))) {
        if (other !== unit && this.leadsTo(other, unit)) block.addEntry(other.item, -weight);
      }
      block.endRow(this.placed.number, 0);
    }
  }
}

// A block's rows and columns with their names, the rows that tie its flags to their members included.
import type { Block } from '../../formulation/block';
import {
  forEachCoefficient,
  forEachFlagCoefficient,
  type Formulation,
} from '../../formulation/formulation';
import { GOAL } from '../../formulation/linking-rows';
import { rowsTying } from '../../formulation/reach';
import { flagName, offerName, tidy, type Column, type Row, type Term } from './names';

export class NamedBlocks {
  constructor(
    private readonly formulation: Formulation,
    private readonly linkingNames: readonly string[],
  ) {}

  private itemNames(block: Block): string[] {
    const flags = Array.from({ length: block.size - block.offerCount }, (_, flag) =>
      flagName(block.clients[0], flag),
    );
    return block.clients
      .slice(0, block.clientCount)
      .flatMap((client, member) =>
        block.offers
          .slice(block.clientStarts[member], block.clientStarts[member + 1])
          .map((offer) => offerName(this.formulation.instance, offer, client)),
      )
      .concat(flags);
  }

  rowsOf(block: Block): Row[] {
    const names = this.itemNames(block);
    const first = block.clients[0] + 1;
    const rows = Array.from({ length: block.rowCount }, (_, row): Row => {
      const [start, end] = [block.rowStarts[row], block.rowStarts[row + 1]];
      const terms = block.items
        .slice(start, end)
        .map((item, at): Term => [names[item], tidy(block.values[start + at])]);
      if (block.shortfalls[row] >= 0)
        terms.push([`short_${first}_${block.shortfalls[row] + 1}`, -1]);
      const rule = block.rules[row];
      const name = this.formulation.rules[rule]?.builtIn
        ? `contacts_${names[block.items[start]].split('_')[1]}`
        : `${rule < 0 ? 'once' : `rule${rule + 1}`}_${first}_${row + 1}`;
      return { name, sense: '<=', limit: tidy(block.limits[row]), terms: () => terms };
    });
    for (let item = block.offerCount; item < block.size; item++) {
      rowsTying(item, block.membersOf(item)).forEach((tie, at) => {
        const terms = () => tie.map(([each, value]): Term => [names[each], value]);
        rows.push({ name: `tie_${names[item]}_${at + 1}`, sense: '<=', limit: 0, terms });
      });
    }
    return rows;
  }

  *columnsOf(block: Block): Iterable<Column> {
    const inBlock = new Map<string, Term[]>();
    for (const row of this.rowsOf(block)) {
      for (const [name, value] of row.terms())
        if (!inBlock.get(name)?.push([row.name, value])) inBlock.set(name, [[row.name, value]]);
    }
    const names = this.itemNames(block);
    for (let item = 0, member = 0; item < block.size; item++) {
      const terms = inBlock.get(names[item]) ?? [];
      let gain = 0;
      const visit = (row: number, value: number) => {
        if (row === GOAL) gain = tidy(value);
        else terms.push([this.linkingNames[row], tidy(this.formulation.rows[row].side * value)]);
      };
      if (item < block.offerCount) {
        while (item >= block.clientStarts[member + 1]) member++;
        const product = block.products[item];
        terms.unshift([`open_${product + 1}`, 1]);
        forEachCoefficient(
          this.formulation,
          block.offers[item],
          block.clients[member],
          product,
          visit,
        );
      } else {
        forEachFlagCoefficient(this.formulation, block.flagClasses[item - block.offerCount], visit);
      }
      yield { name: names[item], isBinary: true, gain, terms };
    }
    for (let own = 0; own < block.shortfallCount; own++) {
      const name = `short_${block.clients[0] + 1}_${own + 1}`;
      yield { name, isBinary: false, gain: -block.penalties[own], terms: inBlock.get(name) ?? [] };
    }
  }
}

// Forbids the offers of the clients that a table lists, or only those of a product or channel.
import { BLANK, CHANNEL, rowOf } from '../../../model/attribute';
import { categoriesOf } from '../../../model/categories';
import { matchesEverything } from '../../../model/criterion';
import type { Instance } from '../../../model/instance';
import { findAmong } from '../../../model/lookup';
import { firstOfferOf, productOf } from '../../../model/offers';
import { describeCell, isBlank, isFormulaError, textOf } from '../../input/cell';
import { countOf, leaveUnused, mismatchAt, problemAt, quote } from '../../input/problems';
import { withoutTableType } from '../../tables/open-table';
import type { Row } from '../../tables/table';
import { keyOf, wordsOf } from '../../tables/words';
import type { ContactRows } from './contact-rows';
import { NameFinder, productFinder } from './finders';
import { ruleTableNamed, truthOf } from '../words/rule-tables';

/** Null stands for all of them. */
type Chosen = ReadonlySet<number> | null;

const MOST_NAMES_NOTED = 30;

/** Clears `eligible` in place. */
export async function applyDoNotContact(instance: Instance, rows: ContactRows): Promise<void> {
  const { reading } = rows;
  const channel = findAmong(instance.attributes, CHANNEL);
  const channels = channel && categoriesOf(channel);
  const productsIn = chooser(rows, productFinder(instance));
  const channelFinder = new NameFinder(channels?.labels ?? [], 'channel');
  const channelsIn = chooser(rows, channelFinder, channelInName(rows, channelFinder));
  const flag = flagColumn(rows);

  const isBy = (chosen: ReadonlySet<number>, offer: number, client: number, product: number) => {
    const code =
      channel && channels ? channels.codes[rowOf(channel, offer, client, product)] : BLANK;
    if (!channels || code === BLANK) return false;
    const { starts, values } = channels;
    return values.subarray(starts[code], starts[code + 1]).some((value) => chosen.has(value));
  };
  const touched = new Set<number>();
  let removed = 0;
  await rows.forEach((row, client) => {
    if (client < 0 || (flag >= 0 && !isListed(rows, row, flag))) return;
    const [products, ways] = [productsIn(row), channelsIn(row)];
    const end = firstOfferOf(instance, client + 1);
    for (let offer = firstOfferOf(instance, client); offer < end; offer++) {
      const product = productOf(instance, offer);
      if (!instance.eligible[offer] || (products && !products.has(product))) continue;
      if (ways && !isBy(ways, offer, client, product)) continue;
      instance.eligible[offer] = 0;
      removed++;
      touched.add(client);
    }
  });
  reading.note(`Removed ${countOf(removed, 'offer')} to ${countOf(touched.size, 'client')}.`);
}

/** A list such as "do_not_call.csv" is about that channel, where the campaign has it. */
function channelInName({ reading, fields }: ContactRows, finder: NameFinder): Chosen {
  if (fields.includes('channel')) return null;
  const words = wordsOf(withoutTableType(reading.table.name)).join(' ').replace('e mail', 'email');
  const found = [...new Set(words.split(' ').flatMap((word) => finder.find(word) ?? []))];
  if (found.length === 0) return null;
  const names = found.map((it) => quote(finder.labels[it])).join(', ');
  reading.note(`By its name, it forbids only the offers by ${names}.`);
  return new Set(found);
}

/** The column that says who is really listed, or -1. Accounts for all the other columns too. */
function flagColumn({ reading, fields, clientColumn }: ContactRows): number {
  const { headers, table, header } = reading;
  const sample = table.head.filter(({ line }) => line > (header?.line ?? 0));
  let flag = -1;
  headers.forEach((name, column) => {
    const field = fields[column];
    if (column === clientColumn || field === 'product' || field === 'channel') return;
    if (reading.isDismissed(column)) return;
    const texts = sample
      .map(({ cells }) => cells[column])
      .filter((it) => !isBlank(it))
      .map(textOf);
    if (name === '' && texts.length === 0) return;
    const isYesOrNo =
      name !== '' && texts.length > 0 && texts.every((it) => truthOf(it) !== undefined);
    const isGeneral = !/mail|sms|call|phone|text|post|push/.test(keyOf(name));
    if (isYesOrNo && flag < 0 && isGeneral && ruleTableNamed(name) === 'do-not-contact') {
      flag = column;
      reading.note(`Rows that say no under ${quote(name)} remove nothing.`);
    } else if (isYesOrNo) {
      const cause =
        `it is unclear what a yes under ${quote(name)} forbids. List only those who may not be ` +
        'contacted, with a column "Channel" or "Product" if need be.';
      throw problemAt(table.place(header?.line, column), cause, leaveUnused(name));
    } else {
      reading.passOver(column, 'names no client, product or channel');
    }
  });
  return flag;
}

function isListed({ reading }: ContactRows, { line, cells }: Row, column: number): boolean {
  const truth = isBlank(cells[column]) ? true : truthOf(textOf(cells[column]));
  if (truth !== undefined) return truth;
  throw mismatchAt(reading.table.place(line, column), 'yes or no', describeCell(cells[column]));
}

/** Reads which of the campaign's products or channels a row names. */
function chooser(rows: ContactRows, finder: NameFinder, withoutColumn: Chosen = null) {
  const { what, labels } = finder;
  const { reading } = rows;
  const column = rows.fields.indexOf(what);
  const known = new Map<string, Chosen>();

  const choose = ({ line, cells }: Row, text: string): Chosen => {
    const place = reading.table.place(line, column);
    const cell = cells[column];
    if (isFormulaError(cell)) throw mismatchAt(place, `a ${what}`, describeCell(cell));
    const whole = finder.find(text);
    if (
      whole === undefined &&
      (isBlank(cell) || matchesEverything(text) || /^(any|-)$/i.test(text))
    )
      return null;
    if (labels.length === 0) {
      const cause = `it forbids only ${quote(text)}, but the offers have no channel. Without this column, its clients get no offer at all.`;
      throw problemAt(place, cause, leaveUnused(reading.headers[column]));
    }
    const names = whole === undefined ? text.split(/[;,|]/).map((it) => it.trim()) : [text];
    const chosen = new Set<number>();
    for (const name of names.filter(Boolean)) {
      const found = finder.find(name);
      const meant = found === undefined && finder.misspelt(name);
      if (meant) {
        throw problemAt(
          place,
          `no offer has the ${what} ${quote(name)}. Did you mean ${quote(meant)}?`,
        );
      }
      if (found !== undefined) chosen.add(found);
      if (known.size >= MOST_NAMES_NOTED) continue;
      if (found === undefined)
        reading.note(`No offer has the ${what} ${quote(name)}, so it removes none.`);
      else if (!keyOf(labels[found]).endsWith(keyOf(name))) {
        reading.note(`The ${what} ${quote(name)} was taken for ${quote(labels[found])}.`);
      }
    }
    return chosen;
  };
  return (row: Row): Chosen => {
    if (column < 0) return withoutColumn;
    const text = textOf(row.cells[column]);
    if (!known.has(text)) known.set(text, choose(row, text));
    return known.get(text) ?? null;
  };
}

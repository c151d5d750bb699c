// The streaming workbook reader. It presents each sheet as a table.
import { posix } from 'node:path';
import { checkpoint, type Watch } from '../../model/watch';
import { problemAt, quote } from '../input/problems';
import { LIMITS, showBytes } from '../limits';
import { columnLetters, firstRows, HEAD_ROWS, type Table } from '../tables/table';
import { Archive } from './read-archive';
import { SharedStrings, SheetRows } from './read-sheet';
import { readNumberStyles } from './read-styles';

export interface Workbook {
  readonly sheetNames: readonly string[];
  /** They can be read until `withWorkbook` returns. */
  openTables(watch?: Watch): Promise<Table[]>;
}

interface Link {
  readonly id: string;
  readonly type: string;
  readonly part: string;
}

export async function withWorkbook<T>(
  path: string,
  use: (workbook: Workbook) => Promise<T>,
): Promise<T> {
  const archive = await Archive.open(path);
  try {
    const main = partOfType(await linksOf(archive, ''), 'officeDocument');
    if (!main?.endsWith('.xml')) throw notAWorkbook(path);
    const links = await linksOf(archive, main);
    const sheets = await listSheets(archive, main, links);
    if (sheets.length === 0) throw notAWorkbook(path);
    return await use({
      sheetNames: sheets.map(({ name }) => name),
      openTables: async (watch) => {
        const strings = await readStrings(archive, partOfType(links, 'sharedStrings'), watch);
        const stylesPart = partOfType(links, 'styles');
        const styles = stylesPart ? await readNumberStyles(archive, stylesPart) : [];
        const newRows = () => new SheetRows(strings, styles);
        const tables: Table[] = [];
        for (const { name, part } of sheets)
          tables.push(await openSheet(archive, name, part, newRows));
        return tables;
      },
    });
  } finally {
    archive.close();
  }
}

const notAWorkbook = (path: string) =>
  problemAt(path, 'this is not an .xlsx workbook. Unpack it, or save it as .xlsx or as CSV files.');

const partOfType = (links: Link[], type: string) => links.find((link) => link.type === type)?.part;

/** The parts that a part refers to. The empty name stands for the whole package. */
async function linksOf(archive: Archive, part: string): Promise<Link[]> {
  const folder = posix.dirname(part);
  const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  if (archive.sizeOf(list) === undefined) return [];
  const links: Link[] = [];
  await archive.parse(list, {
    open(tag, { Id = '', Type = '', Target = '' }) {
      if (tag !== 'Relationship') return;
      const target = posix.resolve('/', folder, Target).slice(1);
      links.push({ id: Id, type: posix.basename(Type), part: target });
    },
  });
  return links;
}

async function listSheets(archive: Archive, main: string, links: Link[]) {
  const sheets: { name: string; part: string }[] = [];
  await archive.parse(main, {
    open(tag, attributes) {
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const link = links.find((link) => link.id === id && link.type === 'worksheet');
      if (link) sheets.push({ name: attributes.name ?? '', part: link.part });
    },
  });
  return sheets;
}

async function readStrings(archive: Archive, part: string | undefined, watch?: Watch) {
  const bytes = part && archive.sizeOf(part);
  if (!bytes) return [];
  if (bytes > LIMITS.workbookTextBytes) {
    const limit = showBytes(LIMITS.workbookTextBytes);
    throw problemAt(
      archive.path,
      `it holds ${showBytes(bytes)} of text, but the limit is ${limit}.`,
    );
  }
  const shared = new SharedStrings();
  await archive.parse(part, shared, () => checkpoint(watch, 0));
  return shared.strings;
}

async function openSheet(
  archive: Archive,
  name: string,
  part: string,
  newRows: () => SheetRows,
): Promise<Table> {
  async function* rows(watch?: Watch) {
    const sheet = newRows();
    for await (const fraction of archive.stream(part, sheet)) {
      yield sheet.take();
      checkpoint(watch, fraction);
    }
  }
  return {
    name,
    delimiter: null,
    bytes: archive.sizeOf(part) ?? 0,
    head: await firstRows(rows(), HEAD_ROWS),
    rows,
    place(line, column) {
      const sheet = `${archive.path}, sheet ${quote(name)}`;
      if (line === undefined) return sheet;
      return `${sheet}, ${column === undefined ? 'row ' : `cell ${columnLetters(column)}`}${line}`;
    },
  };
}

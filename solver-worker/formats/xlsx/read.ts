// The streaming workbook reader. It presents each sheet as a table.
import { posix } from 'node:path';
import { checkpoint, type Watch } from '../../model/watch';
import { problemAt, quote } from '../input/problems';
import { fileOnDisk } from '../input/zip';
import { LIMITS, showBytes } from '../limits';
import { columnLetters, firstRows, HEAD_ROWS, type Table } from '../tables/table';
import { Archive } from './read-archive';
import { SharedStrings, SheetRows } from './read-sheet';
import { readNumberStyles } from './read-styles';
import { surveySheet, type Calculation, type SheetSurvey } from './read-survey';

export interface Workbook {
  readonly sheetNames: readonly string[];
  /** `isWanted` picks sheets by their names. */
  openTables(watch?: Watch, isWanted?: (name: string) => boolean): Promise<Table[]>;
}

interface Link {
  readonly id: string;
  readonly type: string;
  readonly part: string;
}

interface SheetEntry {
  readonly name: string;
  readonly part: string;
  readonly hidden: boolean;
}

export async function openWorkbook(path: string): Promise<Workbook> {
  const archive = await Archive.open(path);
  const main = partOfType(await linksOf(archive, ''), 'officeDocument');
  if (!main?.endsWith('.xml')) throw notAWorkbook(path);
  const links = await linksOf(archive, main);
  const { sheets, from1904, calculation } = await readContents(archive, main, links);
  if (sheets.length === 0) throw notAWorkbook(path);
  return {
    sheetNames: sheets.map(({ name }) => name),
    openTables: async (watch, isWanted = () => true) => {
      const strings = await readStrings(archive, partOfType(links, 'sharedStrings'), watch);
      const stylesPart = partOfType(links, 'styles');
      const styles = stylesPart ? await readNumberStyles(archive, stylesPart, from1904) : [];
      const newRows = (survey: SheetSurvey) => new SheetRows(strings, styles, survey);
      const tables: Table[] = [];
      for (const sheet of sheets.filter(({ name }) => isWanted(name))) {
        const survey = await surveySheet(archive, sheet, calculation, watch);
        tables.push({ ...(await openSheet(archive, sheet, survey, newRows)), from1904 });
      }
      return tables;
    },
  };
}

export const withWorkbook = <T>(path: string, use: (workbook: Workbook) => Promise<T>) =>
  openWorkbook(path).then(use);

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

const isOn = (flag?: string) => flag === '1' || flag === 'true';

async function readContents(archive: Archive, main: string, links: Link[]) {
  const sheets: SheetEntry[] = [];
  let from1904 = false;
  let calculation: Calculation = 'automatic';
  await archive.parse(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr') from1904 ||= isOn(attributes.date1904);
      if (tag === 'calcPr' && attributes.calcMode === 'manual') calculation = 'manual';
      if (tag === 'calcPr' && isOn(attributes.fullCalcOnLoad)) calculation = 'pending';
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const link = links.find((link) => link.id === id && link.type === 'worksheet');
      const { name = '', state = 'visible' } = attributes;
      if (link) sheets.push({ name, part: link.part, hidden: state !== 'visible' });
    },
  });
  return { sheets, from1904, calculation };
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
  { name, part, hidden }: SheetEntry,
  survey: SheetSurvey,
  newRows: (survey: SheetSurvey) => SheetRows,
): Promise<Table> {
  async function* rows(watch?: Watch) {
    const sheet = newRows(survey);
    for await (const fraction of archive.stream(part, sheet)) {
      yield sheet.take();
      checkpoint(watch, fraction);
    }
  }
  return {
    name,
    delimiter: null,
    bytes: archive.sizeOf(part) ?? 0,
    files: [await fileOnDisk(archive.path)],
    notes: survey.notes,
    hidden,
    head: await firstRows(rows(), HEAD_ROWS),
    rows,
    place(line, column) {
      const sheet = `${archive.path}, sheet ${quote(name)}`;
      if (line === undefined) return sheet;
      return `${sheet}, ${column === undefined ? 'row ' : `cell ${columnLetters(column)}`}${line}`;
    },
  };
}

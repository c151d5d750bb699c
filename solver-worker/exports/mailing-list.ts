// Lists that can be sent: CSV files with a row for each offer.
import { dirname, join, parse } from 'node:path';
import { z } from 'zod';
import type { WriteChunk } from '../files/atomic-write';
import { householdColumn } from '../measuring/households';
import { STANDING_GROUPS } from '../measuring/mailing';
import { CHANNEL, DATE, dateText, PRODUCT, type Attribute } from '../model/attribute';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { attributeNamed, findAmong, suggestion } from '../model/lookup';
import { firstOfferOf, productOf } from '../model/offers';
import { checkpoint, type Watch } from '../model/watch';
import { controlChoiceSchema, drawColumn, settleControlGroup } from './control-group';
import { replaceFileSet, type InputTest } from './file-set';
import { partNamer, splitByLength, splitByValues, wholeList, type ListPart } from './list-parts';
import { attributeField, offerFields, withMoney, type OfferCell, type OfferField } from './offers';
import { verifiedTotals, type Planned, type Sending } from './run';
import { splitPlan, type StandingComparison } from './sending';

const BYTE_ORDER_MARK = '\ufeff';
/** Excel's limit, less the header. */
const EXCEL_ROWS = 1_048_575;
const CHUNK_LENGTH = 1 << 16;
const PREVIEW_ROWS = 5;
const CONTROL_FOLDER = 'Control group - do not send';

const STYLES = {
  excel: { forExcel: true, separator: ',', decimalMark: '.' },
  /** For Excel in the countries that write 1,5 for one and a half. */
  'excel-semicolon': { forExcel: true, separator: ';', decimalMark: ',' },
  /** For mailing systems: every text exactly as it is. */
  plain: { forExcel: false, separator: ',', decimalMark: '.' },
};

export type MailingStyle = keyof typeof STYLES;
export const MAILING_STYLES = Object.keys(STYLES) as MailingStyle[];

export const listChoicesSchema = z.object({
  style: z.enum(MAILING_STYLES).optional(),
  /** The campaign's columns that go along, such as name and address. */
  columns: z.array(z.string()).optional(),
  /** A file for each value of these columns, such as Product, Channel and Date. */
  splitBy: z.array(z.string()).optional(),
  /** False leaves out the cost, expected return and expected profit of each offer. */
  money: z.boolean().optional(),
  controlGroup: controlChoiceSchema.nullable().optional(),
});

export type ListChoices = z.infer<typeof listChoicesSchema>;

export interface ListOptions extends ListChoices, Pick<Sending, 'leftOut'>, Watch {
  /** The control group's file name, without its extension. */
  readonly controlStem?: string;
  /** Puts the control group's file in a folder of its own, so that it is not sent by mistake. */
  readonly controlApart?: boolean;
  readonly isInput?: InputTest;
  /** In the styles for Excel. */
  readonly rowsPerFile?: number;
}

export interface ListFile {
  /** From the folder of the lists, with `/` after a folder of its own. */
  readonly name: string;
  readonly offers: number;
  readonly clients: number;
  readonly isControlGroup: boolean;
}

/**
 * Writes the list at `path`. If it is split, its parts go beside that path and are named after it,
 * as is the control group.
 */
export async function exportMailingList(
  path: string,
  planned: Planned,
  options: ListOptions = {},
): Promise<ListFile[]> {
  const { instance } = planned;
  if (!planned.totals) verifiedTotals(instance, planned.plan);
  const { files } = layOut(path, planned, options);
  const offers = files.reduce((rows, { part }) => rows + part.offers.length, 0);
  const csv = new CsvText(options.style ?? 'excel');
  let written = 0;

  const writePart = (part: ListPart, fields: readonly OfferField[], write: WriteChunk) => {
    let chunk = csv.header(fields);
    part.offers.forEach((offer, at) => {
      chunk += csv.line(fields, offer, part.clients[at], productOf(instance, offer));
      if (chunk.length < CHUNK_LENGTH) return;
      checkpoint(options, (written + at) / offers);
      write(chunk);
      chunk = '';
    });
    written += part.offers.length;
    checkpoint(options, offers === 0 ? 1 : written / offers);
    write(chunk);
  };
  const members = files.map(({ file, part, fields }) => ({
    path: join(dirname(path), file.name),
    produce: (write: WriteChunk) => writePart(part, fields, write),
  }));
  await replaceFileSet(path, members, options.isInput);
  return files.map(({ file }) => file);
}

export interface ListPreview {
  readonly headers: readonly string[];
  /** One may be in several files. */
  readonly clientsSent: number;
  /** Each with its first rows. A standing control group's file has headers of its own. */
  readonly files: readonly (ListFile & {
    readonly headers: readonly string[];
    readonly rows: (string | number | null)[][];
  })[];
}

/** What `exportMailingList` would write. */
export function previewMailingList(
  path: string,
  planned: Planned,
  options: ListOptions,
): ListPreview {
  const { fields, files, clientsSent } = layOut(path, planned, options);
  const rowsOf = ({ offers, clients }: ListPart, own: readonly OfferField[]) =>
    Array.from(offers.subarray(0, PREVIEW_ROWS), (offer, at) =>
      own.map(({ cell }) => {
        const value = cell(offer, clients[at], productOf(planned.instance, offer));
        return value !== null && typeof value === 'object' ? dateText(value.day) : value;
      }),
    );
  return {
    headers: fields.map(({ header }) => header),
    clientsSent,
    files: files.map(({ file, part, fields: own }) => ({
      ...file,
      headers: own.map(({ header }) => header),
      rows: rowsOf(part, own),
    })),
  };
}

/** The columns that may go along, the clients' own first, and the usual ones to split by. */
export function listColumns(instance: Instance) {
  const listed = [CHANNEL, DATE].map((name) => findAmong(instance.attributes, name));
  const others = instance.attributes.filter((attribute) => !listed.includes(attribute));
  return {
    columns: (['client', 'offer', 'product'] as const).flatMap((of) =>
      others.filter((column) => column.of === of).map(({ name }) => ({ name, of })),
    ),
    splits: [PRODUCT, CHANNEL, DATE].map((name) => ({
      name,
      isPossible: attributeNamed(instance, name) !== undefined,
    })),
    /** The column by which a control group is drawn unless the user says otherwise. */
    household: householdColumn(instance)?.name ?? null,
  };
}

/** The columns that the choices name. It refuses a name that the campaign does not have. */
export function chosenColumns(instance: Instance, choices: ListChoices) {
  const { columns = [], splitBy = [], controlGroup } = choices;
  drawColumn(instance, controlGroup?.by);
  const names = instance.attributes.map(({ name }) => name);
  const find = (purpose: string, known: string[]) => (name: string) => {
    const attribute = attributeNamed(instance, name);
    if (attribute) return attribute;
    throw new UserError(`There is no column "${name}" ${purpose}.${suggestion(name, known)}`);
  };
  const available = new Set(listColumns(instance).columns.map(({ name }) => name));
  const carried = columns.map(find('to put in the mailing list', [...available]));
  const splits = splitBy.map(find('to split the mailing list by', [PRODUCT, ...names]));
  const isListedAnyway = ({ name }: Attribute) =>
    offerFields(instance, null).some(({ header }) => header === name);
  return {
    carried: [...new Set(carried)].filter((attribute) => !isListedAnyway(attribute)),
    splits: [...new Set(splits)],
  };
}

function layOut(path: string, { instance, plan }: Planned, options: ListOptions) {
  const { style = 'excel', money = true, leftOut, rowsPerFile = EXCEL_ROWS } = options;
  const { name: stem, ext } = parse(path);
  const { carried, splits } = chosenColumns(instance, options);
  const choice = options.controlGroup;
  const controlGroup = choice && settleControlGroup(instance, plan, choice);
  const { sent, heldOut, standing } = splitPlan(instance, plan, { controlGroup, leftOut });

  // Measuring needs the households of a draw. They come last, so that no other column moves.
  const household = drawColumn(instance, controlGroup?.by);
  const households = household ? [attributeField({ header: household.name }, household)] : [];
  const listed = withMoney(offerFields(instance, plan, carried), money);
  const fields = household && carried.includes(household) ? listed : [...listed, ...households];

  const mostRows = STYLES[style].forExcel ? rowsPerFile : Infinity;
  const nameOf = partNamer(ext);
  const filesOf = (lists: ListPart[], stem: string, isControlGroup: boolean) =>
    lists
      .flatMap((list) => splitByLength(list, mostRows))
      .map((part) => {
        const folder = isControlGroup && options.controlApart ? `${CONTROL_FOLDER}/` : '';
        const counts = { offers: part.offers.length, clients: countClients(part) };
        const file = { name: folder + nameOf(stem, part), ...counts, isControlGroup };
        return { part, fields, file };
      });
  const standingFiles = (comparison: StandingComparison) => {
    const { part, groupField, isHeldOut } = standingList(instance, comparison);
    return filesOf([part], controlStem, true).map(({ part, file }) => ({
      part,
      fields: [fields[0], groupField, ...households],
      file: { ...file, offers: 0, clients: part.clients.filter(isHeldOut).length },
    }));
  };

  // Named first, so that no product called "control-group" can take its name.
  const controlStem = options.controlStem ?? `${stem}-control-group`;
  const control = standing
    ? standingFiles(standing)
    : filesOf(controlGroup ? [wholeList(instance, heldOut)] : [], controlStem, true);
  const whole = wholeList(instance, sent);
  return {
    fields,
    files: [...filesOf(splitByValues(instance, whole, splits), stem, false), ...control],
    clientsSent: countClients(whole),
  };
}

/** A standing group has no offers, so its file has a row for each client whom measuring compares. */
function standingList(instance: Instance, { heldOut, notChosen }: StandingComparison) {
  const members = new Set(heldOut);
  const isHeldOut = (client: number) => members.has(client);
  const clients = Int32Array.from([...heldOut, ...notChosen]);
  const offers = clients.map((client) => firstOfferOf(instance, client));
  const groupField: OfferField = {
    header: STANDING_GROUPS.header,
    cell: (_, client) => (isHeldOut(client) ? STANDING_GROUPS.heldOut : STANDING_GROUPS.notChosen),
  };
  return { part: { labels: [], offers, clients }, groupField, isHeldOut };
}

function countClients({ clients }: ListPart): number {
  return clients.reduce((count, client, at) => count + Number(client !== clients[at - 1]), 0);
}

class CsvText {
  private readonly style: (typeof STYLES)[MailingStyle];
  private readonly dates = new Map<number, string>();

  constructor(style: MailingStyle) {
    this.style = STYLES[style];
  }

  header(fields: readonly OfferField[]): string {
    const { forExcel, separator } = this.style;
    const headers = fields.map(({ header }) => this.field(header));
    // Without the mark, Excel reads UTF-8 as the local code page and garbles accents.
    return `${forExcel ? BYTE_ORDER_MARK : ''}${headers.join(separator)}\r\n`;
  }

  line(fields: readonly OfferField[], offer: number, client: number, product: number): string {
    const texts = fields.map(({ cell }) => this.field(cell(offer, client, product)));
    return `${texts.join(this.style.separator)}\r\n`;
  }

  private field(cell: OfferCell): string {
    const { forExcel, decimalMark } = this.style;
    if (cell === null) return '';
    if (typeof cell === 'string') return quote(forExcel ? keepAsText(cell) : cell);
    if (typeof cell === 'object') {
      if (!this.dates.has(cell.day)) this.dates.set(cell.day, dateText(cell.day));
      return this.dates.get(cell.day) ?? '';
    }
    return decimalMark === '.' ? String(cell) : String(cell).replace('.', decimalMark);
  }
}

const inQuotes = (text: string) => `"${text.replaceAll('"', '""')}"`;
const quote = (text: string) => (/[",;\t\r\n]/.test(text) ? inQuotes(text) : text);

/** Excel shows a longer number as 1.23E+11, and drops its digits after the fifteenth. */
const SHORT_WHOLE_NUMBER = /^(0|[1-9]\d{0,10})$/;
const STARTS_WITH_LETTER = /^\p{L}/u;
const DATE_OR_TRUTH =
  /^(true$|false$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s./-]*\d[\d\s,./-]*$)/i;
/** Excel's limit on a string in a formula is 255 UTF-16 units. */
const FORMULA_STRINGS = /.{1,120}/gsu;

/**
 * CSV has no types, and Excel ignores quotes when it guesses them. So a text that it would turn
 * into a number, a date or a formula is written as ="text", which can only give that text.
 */
function keepAsText(text: string): string {
  const isWords = STARTS_WITH_LETTER.test(text) && !DATE_OR_TRUTH.test(text);
  if (isWords || SHORT_WHOLE_NUMBER.test(text)) return text;
  return `=${(text.match(FORMULA_STRINGS) ?? ['']).map(inQuotes).join('&')}`;
}

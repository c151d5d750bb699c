// A whole scenario as a workbook: the sheets of its rules, and the sheet "Scenario" for all the rest.
import type { Rule } from '../model/rule';
import type { ProductRef, Scenario } from '../model/scenario';
import { sniff } from './file-kind';
import { describeCell, isEmpty, textOf, type Cell } from './input/cell';
import { percentText } from './input/number-text';
import { mismatchAt, quote } from './input/problems';
import type { ReadOptions } from './read-options';
import { scenarioFrom } from './scenario-file';
import { forEachRow, type Row, type Table } from './tables/table';
import { keyOf } from './tables/words';
import { withWorkbook } from './xlsx/read';
import { writeWorkbook, type Column } from './xlsx/write';
import { readRulesFile, REPORT_HEADER, truthOf, ruleSheets } from './campaign';

export interface ScenarioBook {
  readonly scenario: Scenario;
  /** The campaign's built-in rules, which get a row each to switch them. */
  readonly builtIn: { readonly name: string; readonly sentence: string }[];
}

const SHEET = 'Scenario';
const COLUMNS: Column[] = [
  { header: 'Change', format: 'text', width: 24 },
  { header: 'Of', width: 28 },
  { header: 'Value', width: 16 },
  { header: 'Side', format: 'text' },
  { header: 'Times' },
  { header: 'Plus' },
  { header: REPORT_HEADER, format: 'text', width: 56 },
];
const OF_CAMPAIGN = {
  name: 'Name',
  goal: 'Goal',
  hurdle: 'Hurdle rate',
  budgetScale: 'Budgets at',
  contactCap: 'Most offers per client',
} as const;
const OF_PRODUCT = {
  budget: 'Budget',
  minOffers: 'Minimum offers',
  fixedCost: 'Fixed cost',
  force: 'Force',
  valuePerSale: 'Value per sale',
  valueScale: 'Returns times',
} as const;
const [SWITCH, MOVE, PAIR] = ['Rule is on', 'Move the limit', 'Cannibal pair'];
const CHANNEL_COST = 'Cost of a channel';
const LABELS = [
  ...Object.values(OF_CAMPAIGN),
  ...Object.values(OF_PRODUCT),
  CHANNEL_COST,
  SWITCH,
  MOVE,
  PAIR,
];

const fieldsIn = <Field extends string>(labels: Record<Field, string>) =>
  Object.keys(labels) as Field[];

export function writeScenarioWorkbook(path: string, { scenario, builtIn }: ScenarioBook) {
  const { rules = [], switchOff = [], limits = [], products = [], channels = [], pairs } = scenario;
  const campaign = fieldsIn(OF_CAMPAIGN).map((field) => {
    const value = scenario[field];
    const isRate = typeof value === 'number' && field !== 'contactCap';
    return [OF_CAMPAIGN[field], null, isRate ? percentText(value) : value];
  });
  const switches = [...new Set([...builtIn.map(({ name }) => name), ...switchOff])].map((name) => [
    ...[SWITCH, name, switchOff.includes(name) ? 'no' : 'yes', null, null, null],
    builtIn.find((it) => it.name === name)?.sentence,
  ]);
  const rows = [
    ...campaign,
    ...switches,
    ...limits.map(({ rule, to, side, scale, plus }) => [MOVE, rule, to, side, scale, plus]),
    ...products.flatMap((change) =>
      fieldsIn(OF_PRODUCT)
        .filter((field) => change[field] !== undefined)
        .map((field) => [OF_PRODUCT[field], change.product, change[field]]),
    ),
    ...channels.map(({ channel, cost }) => [CHANNEL_COST, channel, cost]),
    ...(pairs?.length === 0 ? [[PAIR, null, 'none']] : (pairs ?? []).map((it) => [PAIR, ...it])),
  ].map((row) => row.map((cell) => cell ?? null));
  const sheet = { name: SHEET, columns: COLUMNS, rows };
  return writeWorkbook(path, [...ruleSheets(rules, { withEmpty: true }), sheet]);
}

/**
 * Also takes any other file of rules, whose `settings` are null. A rule that does not fit the
 * campaign still comes in, so that the editor can show what to mend.
 */
export async function readScenarioWorkbook(
  path: string,
  options: ReadOptions = {},
): Promise<{ rules: Rule[]; notes: string[]; settings: Scenario | null }> {
  const read = await readRulesFile(path, null, options);
  if ((await sniff(path, options)).kind !== 'zip') return { ...read, settings: null };
  const fields = await withWorkbook(path, async (workbook) => {
    const [table] = await workbook.openTables({}, (name) => keyOf(name) === keyOf(SHEET));
    const [header] = table?.head ?? [];
    const isOurs = COLUMNS.slice(0, 3).every((it, at) => textOf(header?.cells[at]) === it.header);
    return isOurs ? fieldsOf(table, header) : null;
  });
  const place = `${path}, sheet ${quote(SHEET)}`;
  return {
    ...read,
    settings: fields && (await scenarioFrom({ name: SHEET, ...fields }, place, options)),
  };
}

/** A cell formatted as a percentage says so, lest 150% be taken for a doubtful 1.5. */
function valueOf(cell: Cell | undefined): string | number | undefined {
  if (isEmpty(cell)) return undefined;
  if (typeof cell !== 'object') return typeof cell === 'number' ? cell : textOf(cell);
  return cell.kind === 'percent' ? percentText(cell.value) : cell.text;
}

const withoutBlanks = (fields: object) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

async function fieldsOf(table: Table, header: Row): Promise<Record<string, unknown>> {
  const fields: Record<string, unknown> = {};
  const lists: Record<string, unknown[]> = {};
  const add = (list: string, ...items: unknown[]) => (lists[list] ??= []).push(...items);
  const products = new Map<ProductRef, object>();

  await forEachRow(table, header.line, ({ line, cells }) => {
    const [, of, value, side, scale, plus] = COLUMNS.map((_, at) => valueOf(cells[at]));
    const refuse = (column: number, expected: string) =>
      mismatchAt(table.place(line, column), expected, describeCell(cells[column]));
    const label = LABELS.find((it) => keyOf(it) === keyOf(textOf(cells[0])));
    if (!label) throw refuse(0, `one of ${LABELS.map((it) => quote(it)).join(', ')}`);
    const ofCampaign = fieldsIn(OF_CAMPAIGN).find((field) => OF_CAMPAIGN[field] === label);
    const ofProduct = fieldsIn(OF_PRODUCT).find((field) => OF_PRODUCT[field] === label);
    if (ofCampaign) fields[ofCampaign] = value;
    else if (label === PAIR && of === undefined && value === 'none') add('pairs');
    else if (of === undefined)
      throw refuse(
        1,
        `a ${ofProduct || label === PAIR ? 'product' : label === CHANNEL_COST ? 'channel' : 'rule'}`,
      );
    else if (label === CHANNEL_COST) add('channels', { channel: of, cost: value });
    else if (ofProduct) products.set(of, { ...products.get(of), [ofProduct]: value });
    else if (label === MOVE)
      add('limits', withoutBlanks({ rule: of, side, to: value, scale, plus }));
    else if (label === PAIR) {
      if (value === undefined) throw refuse(2, 'a second product');
      add('pairs', [of, value]);
    } else {
      const isOn = truthOf(textOf(cells[2]));
      if (isOn === undefined) throw refuse(2, 'yes or no');
      if (!isOn) add('switchOff', of);
    }
  });
  for (const [product, change] of products) add('products', withoutBlanks({ product, ...change }));
  return withoutBlanks({ ...fields, ...lists });
}

// A scenario as JSON: its fields, beside `version`. Version 1 knew no rules and no product names, and
// version 2 no ratios, group shares, counts of clients, calendar periods, parties or least goals,
// and no changes to values or to the costs of channels.
import { writeAtomically } from '../files/atomic-write';
import { periodNamed } from '../model/calendar';
import { isLeastGoal } from '../model/objective';
import type { Filter, Rule } from '../model/rule';
import { scenarioSchema, type Scenario } from '../model/scenario';
import { readHurdle } from './input/hurdle';
import { parseWith, readJsonFile } from './input/json-file';
import { NumberReader, originAt, type NumberKind } from './input/number-reader';
import { percentText, spell } from './input/number-text';
import { mismatchAt, problemAt } from './input/problems';
import { describeName } from './instance-name';
import type { ReadOptions } from './read-options';
import { keyOf } from './tables/words';
import { DOUBTFUL_HURDLE } from './text/header';

const VERSION = 3;
const { shape } = scenarioSchema;
const FIELDS = [
  shape,
  ...[shape.products, shape.channels, shape.limits].map((it) => it.unwrap().element.shape),
]
  .flatMap(Object.keys)
  .filter((field) => field !== 'name');
const NUMBER_KINDS: Record<string, NumberKind> = {
  budgetScale: 'rate',
  scale: 'rate',
  contactCap: 'amount',
  budget: 'amount',
  minOffers: 'amount',
  fixedCost: 'amount',
  valuePerSale: 'amount',
  valueScale: 'rate',
  cost: 'amount',
};
const RULE_FIELDS = (
  'name kind off measure form over per min max withinDays penalty from to where ' +
  'ifOpen first then daysApart'
).split(' ');
const FORM_IN_MEASURE = /^(average|share)\s+(?:of\s+)?(.+)$/i;
const NONE = /^(none|no limit|unlimited)$/i;

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isScalar = (value: unknown) => typeof value === 'string' || typeof value === 'number';

export function writeScenarioFile(path: string, scenario: Scenario): Promise<void> {
  const { hurdle = 0, rules } = scenario;
  const written = {
    version: fitsVersion2(scenario) ? 2 : VERSION,
    ...scenario,
    ...(hurdle !== 'none' && hurdle >= DOUBTFUL_HURDLE && { hurdle: percentText(hurdle) }),
    ...(rules && { rules: rules.map(writtenRule) }),
  };
  return writeAtomically(path, (write) => write(`${JSON.stringify(written, null, 2)}\n`));
}

/** A file that an earlier release can read says so. */
function fitsVersion2(scenario: Scenario): boolean {
  const isNew = (rule: Rule) =>
    rule.kind === 'limit'
      ? rule.form === 'ratio' ||
        rule.form === 'group-share' ||
        rule.measure === 'clients' ||
        rule.per?.some(periodNamed)
      : rule.per !== undefined;
  const { goal, rules, channels, products } = scenario;
  const changesAmounts =
    channels || products?.some((it) => (it.valuePerSale ?? it.valueScale) !== undefined);
  return !isLeastGoal(goal) && goal !== 'clients' && !rules?.some(isNew) && !changesAmounts;
}

function writtenRule(rule: Rule): Json {
  const written = (filters: readonly Filter[]) => {
    const byName = Object.fromEntries(filters.map((each) => [each.attribute, each.criterion]));
    const keepsAll = filters.every(({ attribute }, at) => attribute === Object.keys(byName)[at]);
    return keepsAll ? byName : filters;
  };
  if (rule.kind !== 'limit') {
    return { ...rule, first: written(rule.first), then: written(rule.then) };
  }
  // A column may be called "Average balance".
  const form = rule.form ?? (FORM_IN_MEASURE.test(rule.measure) ? 'sum' : undefined);
  return { ...rule, kind: undefined, form, where: rule.where && written(rule.where) };
}

/** A hand-written file may leave out its version and its name. */
export async function readScenarioFile(path: string, options: ReadOptions = {}): Promise<Scenario> {
  const json = await readJsonFile(path, options);
  if (!isObject(json)) {
    throw mismatchAt(path, 'a scenario such as { "hurdle": 0.15 }', 'other JSON');
  }
  const { version = 1, ...written } = knownFields(json, ['version']);
  if (![1, 2, VERSION].includes(Number(version))) {
    const cause = `it has format version ${version}, and this Offerplan reads up to version ${VERSION}.`;
    throw problemAt(path, `${cause} A newer release may open it.`);
  }
  return scenarioFrom(written, path, options, Number(version));
}

/** From fields as a person may have written them, in the file at `path`. */
export async function scenarioFrom(
  written: Json,
  path: string,
  options: ReadOptions,
  version = VERSION,
): Promise<Scenario> {
  const fields = await NumberReader.run(options.decimal, (numbers) =>
    new LooseScenario(path, version, numbers).fields(written),
  );
  return parseWith(scenarioSchema, { name: describeName(path).stem, ...fields }, path);
}

/** Forgives the spelling of the fields that it knows, and takes a null for a field left out. */
function knownFields(json: Json, known: readonly string[]): Json {
  const spelt = (written: string) => known.find((it) => keyOf(it) === keyOf(written)) ?? written;
  const entries = Object.entries(json).filter(([, value]) => value !== null);
  return Object.fromEntries(entries.map(([written, value]) => [spelt(written), value]));
}

const mapValues = (json: Json, change: (field: string, value: unknown) => unknown): Json =>
  Object.fromEntries(Object.entries(json).map(([field, value]) => [field, change(field, value)]));

/** Turns what people type into the schema's shape, and leaves it to the schema to refuse the rest. */
class LooseScenario {
  constructor(
    private readonly path: string,
    private readonly version: number,
    private readonly numbers: NumberReader,
  ) {}

  fields(json: Json): Json {
    const { switchOff, ...fields } = knownFields(json, ['name', ...FIELDS]);
    if (switchOff !== undefined) fields.switchOff = [switchOff].flat();
    return mapValues(fields, (field, value) => this.value(field, value));
  }

  private value(field: string, value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.value(field, item));
    if (isObject(value)) return field === 'rules' ? this.rule(value) : this.fields(value);
    if (!isScalar(value)) return value;
    const text = String(value).trim();
    switch (field) {
      case 'name':
      case 'rule':
      case 'channel':
      case 'switchOff':
        return String(value);
      case 'force':
      case 'side':
        return text.toLowerCase();
      case 'product':
      case 'pairs':
        // Version 1 knew only positions, and took them in quotes too.
        return this.version === 1 && /^\d+$/.test(text) ? Number(text) : value;
      case 'to':
      case 'plus':
        return this.number(field, value);
    }
    if ((field === 'hurdle' || field === 'budget') && NONE.test(text)) return 'none';
    if (field === 'hurdle') {
      const context = { place: this.path, doubtfulFrom: DOUBTFUL_HURDLE, hasOption: false };
      return readHurdle(value, this.numbers, context);
    }
    return Object.hasOwn(NUMBER_KINDS, field) ? this.number(field, value) : value;
  }

  private number(field: string, value: string | number): number {
    const kind = NUMBER_KINDS[field] ?? (spell(String(value))?.percent ? 'rate' : 'signed');
    return this.numbers.read(value, kind, originAt(this.path, `"${field}"`));
  }

  /** Also takes a row of the Rules table, in which any further field is a filter. */
  private rule(json: Json): Json {
    const { rule: name, ...written } = knownFields(json, ['rule', ...RULE_FIELDS]);
    const fields = Object.entries({ name, ...written });
    const rule = mapValues(
      Object.fromEntries(fields.filter(([field]) => RULE_FIELDS.includes(field))),
      (field, value) => this.ruleValue(field, value),
    );
    const further = Object.fromEntries(fields.filter(([field]) => !RULE_FIELDS.includes(field)));
    rule.kind ??= 'first' in rule || 'then' in rule ? 'conflict' : 'limit';
    if (rule.kind !== 'limit') return { first: [], then: [], ...rule, ...further };

    if (Object.keys(further).length > 0) rule.where = [rule.where ?? [], filtersIn(further)].flat();
    const { form = 'over' in rule ? 'ratio' : undefined, measure = 'offers', ...rest } = rule;
    const [, leading, figure] = (form ? null : FORM_IN_MEASURE.exec(String(measure))) ?? [];
    if (leading) return { ...rest, measure: figure, form: leading.toLowerCase() };
    return { ...rest, measure, ...(form !== undefined && form !== 'sum' && { form }) };
  }

  private ruleValue(field: string, value: unknown): unknown {
    if (['where', 'first', 'then'].includes(field) && isObject(value)) return filtersIn(value);
    if (!isScalar(value)) return value;
    const text = String(value).trim();
    switch (field) {
      case 'name':
        return String(value);
      case 'kind':
      case 'form':
        return text
          .toLowerCase()
          .replace(/^only\W*with$/, 'only-with')
          .replace(/^group\W*share$/, 'group-share');
      case 'per':
        return text.split(';').flatMap((name) => name.trim() || []);
      case 'from':
      case 'to':
        return /^-?\d+$/.test(text) ? Number(text) : text;
      case 'min':
      case 'max':
        return spell(text) ? this.number(field, value) : value;
      case 'withinDays':
      case 'daysApart':
      case 'penalty':
        return this.number(field, value);
      default:
        return value;
    }
  }
}

/** `{ "Channel": ["email", "sms"], "Age": ">= 65" }` */
function filtersIn(json: Json) {
  return Object.entries(json)
    .filter(([, criterion]) => criterion !== null)
    .map(([attribute, criterion]) => {
      const parts = [criterion].flat();
      const isPlain = parts.every((part) => isScalar(part) || typeof part === 'boolean');
      return { attribute, criterion: isPlain ? parts.join('; ') : criterion };
    });
}

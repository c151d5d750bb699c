// A scenario as JSON: its fields, beside `version`.
import { writeAtomically } from '../files/atomic-write';
import { scenarioSchema, type Scenario } from '../model/scenario';
import { readHurdle } from './input/hurdle';
import { parseWith, readJsonFile } from './input/json-file';
import { NumberReader, originAt } from './input/number-reader';
import { percentText } from './input/number-text';
import { mismatchAt, problemAt } from './input/problems';
import { describeName } from './instance-name';
import type { ReadOptions } from './read-options';
import { keyOf } from './tables/words';
import { DOUBTFUL_HURDLE } from './text/header';

const VERSION = 1;
const PRODUCT_SHAPE = scenarioSchema.shape.products.unwrap().element.shape;
const FIELDS = [...Object.keys(scenarioSchema.shape), ...Object.keys(PRODUCT_SHAPE)];

export function writeScenarioFile(path: string, scenario: Scenario): Promise<void> {
  const { hurdle = 0 } = scenario;
  const explicit = hurdle >= DOUBTFUL_HURDLE ? { hurdle: percentText(hurdle) } : {};
  const json = JSON.stringify({ version: VERSION, ...scenario, ...explicit }, null, 2);
  return writeAtomically(path, (write) => write(`${json}\n`));
}

/** A hand-written file may leave out its version and its name. */
export async function readScenarioFile(path: string, options: ReadOptions = {}): Promise<Scenario> {
  const json = await readJsonFile(path, options);
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    throw mismatchAt(path, 'a scenario such as { "hurdle": 0.15 }', 'other JSON');
  }
  const entries = Object.entries(json);
  const isVersion = ([field]: [string, unknown]) => keyOf(field) === 'version';
  const version = entries.find(isVersion)?.[1] ?? VERSION;
  if (Number(version) !== VERSION) {
    const cause = `it has format version ${version}, and this Offerplan reads version ${VERSION}.`;
    throw problemAt(path, `${cause} A newer release may open it.`);
  }
  const written = Object.fromEntries(entries.filter((entry) => !isVersion(entry)));
  const fields = await NumberReader.run(options.decimal, (numbers) =>
    tidyFields(written, path, numbers),
  );
  return parseWith(scenarioSchema, { name: describeName(path).stem, ...fields }, path);
}

/** Forgives the letter case of fields, nulls, and numbers written as text such as "10%". */
function tidyFields(json: object, path: string, numbers: NumberReader): Record<string, unknown> {
  const tidy = (field: string, value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((item) => tidy(field, item));
    if (typeof value === 'object' && value !== null) return tidyFields(value, path, numbers);
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    if (field === 'name') return String(value);
    if (field === 'force') return String(value).trim().toLowerCase();
    if (field === 'hurdle') {
      return readHurdle(value, numbers, {
        place: path,
        doubtfulFrom: DOUBTFUL_HURDLE,
        hasOption: false,
      });
    }
    if (!FIELDS.includes(field)) return value;
    const kind = field === 'budgetScale' ? 'rate' : 'amount';
    return numbers.read(value, kind, originAt(path, `"${field}"`));
  };
  return Object.fromEntries(
    Object.entries(json)
      .filter(([, value]) => value !== null)
      .map(([written, value]) => {
        const field = FIELDS.find((known) => keyOf(known) === keyOf(written)) ?? written;
        return [field, tidy(field, value)];
      }),
  );
}

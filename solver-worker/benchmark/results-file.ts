// A benchmark's saved runs: a header line, then a line of JSON for each run. Lines are only ever
// appended, so a crash can damage none but the last.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, realpathSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { figuresOf, type RunRecord } from './run-record';
import { assertWritable, writeAtomically } from '../files/atomic-write';
import { explainingWriteErrors } from '../files/file-errors';
import { UserError } from '../model/errors';

const HEADER = { format: 'offerplan-bench', version: 1 };
const DEFAULT_NAME = 'bench-results.jsonl';

const headerSchema = z.object({ format: z.literal(HEADER.format), version: z.number() });

const figure = z.number().nullable();

/** The optional fields are missing from the lines of earlier releases. */
const lineSchema = z.object({
  key: z.string(),
  instanceName: z.string(),
  instancePath: z.string(),
  method: z.string(),
  scenarioName: z.string().nullable(),
  result: z
    .object({
      status: z.enum(['optimal', 'feasible', 'infeasible']),
      profit: figure,
      objective: figure.optional(),
      bound: figure,
      gap: figure,
      seconds: z.number(),
      stoppedBy: z.enum(['time-limit', 'user']).nullable(),
    })
    .transform(figuresOf),
  goal: z.string().optional(),
  notes: z.array(z.string()).optional(),
  rules: z
    .array(
      z.object({ name: z.string(), limit: figure, use: figure, shortfall: figure, price: figure }),
    )
    .optional(),
  peakMegabytes: z.number(),
});

export interface BenchRun extends RunRecord {
  readonly peakMegabytes: number;
}

export class ResultsFile {
  /** How many runs were taken from the file. */
  reused = 0;

  private constructor(
    readonly path: string,
    private readonly runs: ReadonlyMap<string, BenchRun>,
  ) {}

  /** Creates the file if need be, and refuses, untouched, one that it does not understand. */
  static async open(path: string): Promise<ResultsFile> {
    assertWritable(path);
    let text = existsSync(path) ? await readFile(path, 'utf8') : '';
    if (text === '') {
      text = `${JSON.stringify(HEADER)}\n`;
      await writeAtomically(path, (write) => write(text));
    }
    const [header, ...lines] = text.split('\n').map(parseJson);
    assertReadable(path, header);
    const runs = lines.flatMap((line) => lineSchema.safeParse(line).data ?? []);
    const file = new ResultsFile(path, new Map(runs.map(({ key, ...run }) => [key, run])));
    if (!text.endsWith('\n')) file.append('\n');
    return file;
  }

  /** The latest run saved under `key`. */
  reuse(key: string): BenchRun | undefined {
    if (this.runs.has(key)) this.reused++;
    return this.runs.get(key);
  }

  add(key: string, run: BenchRun): void {
    this.append(`${JSON.stringify({ key, ...run })}\n`);
  }

  private append(text: string): void {
    explainingWriteErrors(this.path, () => appendFileSync(this.path, text));
  }
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return null;
  }
}

function assertReadable(path: string, header: unknown): void {
  const version = headerSchema.safeParse(header).data?.version;
  if (version === HEADER.version) return;
  const cause =
    version === undefined
      ? 'is not a file of benchmark results'
      : `has format version ${version}, and this Offerplan reads version ${HEADER.version}`;
  throw new UserError(`${path} ${cause}. Name another file with --results.`);
}

/** In the current folder, unless that would put it among the instances. */
export function defaultResultsPath(instancePaths: readonly string[]): string {
  const asFolder = (path: string) => join(realpathSync.native(path), sep);
  const here = asFolder('.');
  if (!instancePaths.some((path) => existsSync(path) && here.startsWith(asFolder(path)))) {
    return DEFAULT_NAME;
  }
  throw new UserError(
    `${DEFAULT_NAME} would be written among the instances. Run the command from another ` +
      'folder, or name a file with --results.',
  );
}

/** Equal only for runs of an unchanged instance under the same conditions. */
export async function runKey(instancePath: string, conditions: unknown): Promise<string> {
  // A campaign can be a folder of CSV files.
  const inside = await readdir(instancePath).catch(() => []);
  const files = [instancePath, ...inside.map((name) => join(instancePath, name))];
  const stamps = await Promise.all(files.map((file) => stat(file).catch(() => null)));
  const facts = [resolve(instancePath), stamps.map((it) => [it?.size, it?.mtimeMs]), conditions];
  return createHash('sha256').update(JSON.stringify(facts)).digest('base64url');
}

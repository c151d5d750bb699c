import { join } from 'node:path';
import { assertAbsent } from '../files/keep-existing';
import { makeFolder } from '../files/make-folder';
import { writeInstance as writeWhole } from '../formats/write-instance';
import { UserError } from '../model/errors';
import type { Watch } from '../model/watch';
import { assertSolveFits } from '../threads/memory';
import { drawCampaign } from './campaign/campaign';
import { stageOf } from './draft';
import { PairFinder } from './find-pairs';
import { draftOf, instanceOf } from './generate';
import { conventionalName } from './names';
import { PAIR_RULES, VARIANT_SUFFIXES } from './pair-rules';
import { offersOfSpec, type CampaignSpec, type GridSpec, type Spec } from './spec';
import { writeDraftAsCsv, writeDraftAsText } from './write-draft';

export interface GenerateRequest {
  readonly specs: readonly Spec[];
  readonly folder: string;
  /** Also writes each instance's three cannibal variants, for which it must be solved. */
  readonly variants?: boolean;
  /** For each of those solves, in seconds. */
  readonly timeLimit?: number;
  readonly overwrite?: boolean;
}

export interface GenerateReport {
  readonly written: string[];
  /** Instances whose pairs come from a plan that the time limit left unproven. */
  readonly unproven: string[];
}

export interface GenerateWatch extends Watch {
  readonly onWritten?: (path: string) => void;
}

const needsTables = (spec: Spec) =>
  spec.family === 'campaign' || (spec.family === 'realistic' && spec.eligibleShare < 1);

/** The plain instance, then its variants in the order of `PAIR_RULES`. */
function pathsOf(spec: Spec, { folder, variants }: GenerateRequest): string[] {
  if (variants && spec.family === 'campaign') {
    throw new UserError(
      'A campaign with rules has no cannibal variants. Its rule set "products" gives it pairs.',
    );
  }
  const suffixes = ['', ...(variants ? PAIR_RULES.map((rule) => VARIANT_SUFFIXES[rule]) : [])];
  const extension = needsTables(spec) ? '' : '.txt';
  return suffixes.map((suffix) => join(folder, conventionalName(spec) + suffix + extension));
}

/** All that the request would write: text files, and folders of CSV files. */
export function plannedPaths(request: GenerateRequest): string[] {
  return request.specs.flatMap((spec) => pathsOf(spec, request));
}

/** After a failure or a stop, the instances written so far stay, and each is whole. */
export async function writeInstances(request: GenerateRequest, watch: GenerateWatch = {}) {
  const paths = plannedPaths(request);
  if (!request.overwrite) assertAbsent(paths);
  for (const spec of request.specs) {
    const isHeldWhole = request.variants || spec.family === 'campaign';
    if (isHeldWhole) assertSolveFits({ ...spec, offers: offersOfSpec(spec) });
  }
  makeFolder(request.folder);
  const report: GenerateReport = { written: [], unproven: [] };
  const onWritten = (path: string) => {
    report.written.push(path);
    watch.onWritten?.(path);
  };
  const total = request.specs.reduce((sum, spec) => sum + offersOfSpec(spec), 0);
  let done = 0;
  for (const spec of request.specs) {
    const onProgress = (part: number) =>
      watch.onProgress?.((done + part * offersOfSpec(spec)) / total);
    const ownWatch = { ...watch, onProgress, onWritten };
    if (spec.family === 'campaign') await writeCampaign(spec, request, ownWatch);
    else if (!(await writeGrid(spec, request, ownWatch)))
      report.unproven.push(conventionalName(spec));
    done += offersOfSpec(spec);
  }
  return report;
}

async function writeCampaign(spec: CampaignSpec, request: GenerateRequest, watch: GenerateWatch) {
  const [path] = pathsOf(spec, request);
  const { instance } = drawCampaign(spec, stageOf(watch, 0, 2));
  await writeWhole(path, instance, 'csv', stageOf(watch, 1, 2));
  watch.onWritten?.(path);
}

/** False if its pairs come from an unproven plan. */
async function writeGrid(spec: GridSpec, request: GenerateRequest, watch: GenerateWatch) {
  const [plainPath, ...variantPaths] = pathsOf(spec, request);
  const write = needsTables(spec) ? writeDraftAsCsv : writeDraftAsText;
  let stage = 0;
  const nextStage = () => stageOf(watch, stage++, request.variants ? 3 + 2 * PAIR_RULES.length : 2);

  const draft = draftOf(spec, nextStage());
  await write(plainPath, draft, [], nextStage());
  watch.onWritten?.(plainPath);
  if (!request.variants) return true;

  const finder = new PairFinder(instanceOf(draft, nextStage()), { timeLimit: request.timeLimit });
  for (const [index, rule] of PAIR_RULES.entries()) {
    const pairs = (await finder.find(rule, nextStage())).map(({ pair }) => pair);
    await write(variantPaths[index], draft, pairs, nextStage());
    watch.onWritten?.(variantPaths[index]);
  }
  return !finder.unproven;
}

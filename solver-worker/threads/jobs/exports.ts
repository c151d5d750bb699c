import { exportBatchWorkbook } from '../../exports/batch-workbook';
import { exportMailingList, type MailingStyle } from '../../exports/mailing-list';
import type { BatchRun, SolvedRun } from '../../exports/run';
import { exportRunWorkbook } from '../../exports/run-workbook';
import { readReferenceResults } from '../../formats/reference-csv';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Watch } from '../../model/watch';
import { itemsOf, type Feed } from '../feed';
import type { JobContext } from '../job';

type Context = JobContext<number>;

const watchOf = ({ report, stopRequested }: Context): Watch => ({
  onProgress: report,
  stopRequested,
});

interface MailingListRequest {
  readonly file: string;
  readonly instance: Instance;
  readonly plan: Plan;
  readonly style: MailingStyle;
}

interface BatchRequest {
  readonly file: string;
  readonly runs: Feed;
  readonly referenceFile: string | null;
}

async function exportBatch({ file, runs, referenceFile }: BatchRequest, context: Context) {
  const reference = referenceFile === null ? [] : await readReferenceResults(referenceFile);
  const batch = { runs: itemsOf<BatchRun>(runs), expectedRuns: runs.count, reference };
  await exportBatchWorkbook(file, batch, watchOf(context));
}

export const EXPORT_JOBS = {
  exportRun: ({ file, run }: { file: string; run: SolvedRun }, context: Context) =>
    exportRunWorkbook(file, run, watchOf(context)),
  exportMailingList: ({ file, style, ...planned }: MailingListRequest, context: Context) =>
    exportMailingList(file, planned, { ...watchOf(context), style }),
  exportBatch,
  readReference: (file: string) => readReferenceResults(file),
};

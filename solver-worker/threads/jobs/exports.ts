import { exportBatchWorkbook } from '../../exports/batch-workbook';
import {
  exportMailingList,
  previewMailingList,
  type ListChoices,
} from '../../exports/mailing-list';
import type { BatchRun, Planned, SolvedRun } from '../../exports/run';
import { exportRunWorkbook } from '../../exports/run-workbook';
import { readReferenceResults } from '../../formats/reference-csv';
import type { Watch } from '../../model/watch';
import { itemsOf, type Feed } from '../feed';
import type { JobContext } from '../../parallel/job';

type Context = JobContext<number>;

const watchOf = ({ report, stopRequested }: Context): Watch => ({
  onProgress: report,
  stopRequested,
});

interface ListRequest extends Planned, ListChoices {
  readonly file: string;
  readonly controlStem?: string;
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
  exportMailingList: (
    { file, instance, plan, totals, ...choices }: ListRequest,
    context: Context,
  ) => exportMailingList(file, { instance, plan, totals }, { ...watchOf(context), ...choices }),
  previewMailingList: ({ file, instance, plan, ...choices }: ListRequest) =>
    previewMailingList(file, { instance, plan }, choices),
  exportBatch,
  readReference: (file: string) => readReferenceResults(file),
};

import { exportBatchWorkbook } from '../../exports/batch-workbook';
import { settleControlGroup, type ControlChoice } from '../../exports/control-group';
import {
  exportMailingList,
  previewMailingList,
  type ListOptions,
} from '../../exports/mailing-list';
import type { BatchRun, Planned, SolvedRun } from '../../exports/run';
import { exportRunWorkbook } from '../../exports/run-workbook';
import { reviewSending, type ReviewOptions } from '../../exports/sending';
import { readReferenceResults } from '../../formats/reference-csv';
import type { Watch } from '../../model/watch';
import { itemsOf, type Feed } from '../feed';
import type { JobContext } from '../../parallel/job';

type Context = JobContext<number>;

const watchOf = ({ report, stopRequested }: Context): Watch => ({
  onProgress: report,
  stopRequested,
});

interface ListRequest extends Planned, Omit<ListOptions, 'isInput' | keyof Watch> {
  readonly file: string;
}

interface DrawRequest extends Planned {
  readonly choice: ControlChoice;
  readonly mailing?: string;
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
  settleControlGroup: ({ instance, plan, choice, mailing }: DrawRequest) =>
    settleControlGroup(instance, plan, choice, mailing),
  reviewSending: (request: Planned & ReviewOptions) => reviewSending(request, request),
  exportBatch,
  readReference: (file: string) => readReferenceResults(file),
};

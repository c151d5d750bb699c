import { briefOf } from '../../exports/brief/brief';
import { briefHtml } from '../../exports/brief/brief-html';
import type { Planned, Sending, SolvedRun } from '../../exports/run';
import { mailingOf } from '../../exports/sent-mailing';
import { withEarlierMailings, type Mailing } from '../../measuring/mailing';
import { measure } from '../../measuring/measure';
import { previewSales, readSales, type SalesOptions } from '../../measuring/read-sales';
import type { TextColumn } from '../../model/text-column';
import type { JobContext } from '../../parallel/job';

type Context = JobContext<number>;

interface SalesRequest {
  readonly mailing: Mailing;
  /** The clients of each earlier mailing. */
  readonly earlier: readonly TextColumn[];
  readonly files: readonly string[];
  readonly options: SalesOptions;
}

async function measureSales({ mailing, earlier, files, options }: SalesRequest, context: Context) {
  const watch = { onProgress: context.report, stopRequested: context.stopRequested };
  const sales = await readSales(files, mailing, { ...options, ...watch });
  return measure(withEarlierMailings(mailing, earlier), sales, options);
}

/** Jobs behind a sent plan's results, and the brief. */
export const MEASURING_JOBS = {
  mailingOf: (request: Planned & { sending: Sending; days: Mailing['days'] }) =>
    mailingOf(request.instance, request.plan, request.sending, request.days),
  previewSales: (request: { mailing: Mailing; file: string; options: SalesOptions }) =>
    previewSales(request.file, request.mailing, request.options),
  measureSales,
  briefHtml: (run: SolvedRun, { stopRequested }: Context) => {
    const brief = briefOf(run, { stopRequested });
    return brief && briefHtml(brief);
  },
};

// The files that each run leaves: its plan and its mailing list.
import { join } from 'node:path';
import { exportMailingList, type MailingStyle } from '../../exports/mailing-list';
import type { SolvedRun } from '../../exports/run';
import { prepareFolder } from '../../files/atomic-write';
import { writePlanCsv } from '../../formats/plan-csv';
import { reportFailure } from '../failure';
import { plural } from '../terminal/figures';

export interface RunFileFlags {
  readonly plans?: string;
  readonly mailingLists?: string;
  readonly mailingStyle: MailingStyle;
}

export class RunFiles {
  private readonly written = { plans: 0, lists: 0 };

  /** Creates the folders, so that one that cannot be written fails before any solving. */
  constructor(private readonly flags: RunFileFlags) {
    if (flags.plans !== undefined) prepareFolder(flags.plans);
    if (flags.mailingLists !== undefined) prepareFolder(flags.mailingLists);
  }

  /** A failure is reported, and does not cost the run its row or its place in the workbook. */
  async save({ instanceName, method, instance, result: { plan } }: SolvedRun): Promise<void> {
    if (!plan) return;
    const { plans, mailingLists, mailingStyle: style } = this.flags;
    if (plans !== undefined) {
      const path = join(plans, `${instanceName}.${method}.csv`);
      await writePlanCsv(path, instance, plan).then(() => this.written.plans++, reportFailure);
    }
    if (mailingLists !== undefined) {
      const path = join(mailingLists, `${instanceName}.${method}.mailing.csv`);
      const writing = exportMailingList(path, { instance, plan }, { style });
      await writing.then(() => this.written.lists++, reportFailure);
    }
  }

  describe(): string[] {
    const { plans, lists } = this.written;
    return [
      ...(plans ? [`Wrote ${plural(plans, 'plan')} to ${this.flags.plans}`] : []),
      ...(lists ? [`Wrote ${plural(lists, 'mailing list')} to ${this.flags.mailingLists}`] : []),
    ];
  }
}

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ControlGroup } from '../../exports/control-group';
import { reviewSending, splitPlan } from '../../exports/sending';
import { mailingOf } from '../../exports/sent-mailing';
import { mayBeTable, tablesOf, withSource } from '../../formats/campaign';
import { sourceFiles } from '../../formats/open-instance';
import type { ReadOptions } from '../../formats/read-options';
import { findInstances } from '../../formats/scan';
import { checkPlan } from '../../model/checker';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import { applyScenario, type Scenario } from '../../model/scenario';
import type { Watch } from '../../model/watch';
import { isSameProblem } from '../../projects/same-problem';
import { carryOver, type CarryOver } from '../../projects/carry-over';
import { compareData, dataChanges } from '../../projects/data-changes';
import { exclusionsOf, lateOptOuts } from '../../projects/exclusions';
import {
  planOfCells,
  readAsFirstRelease,
  type FirstReleaseSource,
} from '../../projects/first-release';
import { copyOptOuts, type Copying } from '../../projects/kept-opt-outs';
import { findNewProducts, type ProductSearch } from '../../projects/new-products';
import { pastOf } from '../../projects/past';
import { readAsSecondRelease, type SecondReleaseSource } from '../../projects/second-release';
import type { ArchiveEntry } from '../../projects/project-archive';
import {
  contactsOf,
  datingOf,
  firstDateOfPlan,
  summariseContacts,
} from '../../projects/sent-contacts';
import { keepSnapshot, readSnapshot } from '../../projects/snapshot';
import type { JobContext } from '../../parallel/job';

type Context = JobContext<number>;

export interface InstanceSource {
  readonly file: string;
  readonly readOptions: ReadOptions;
}

const watchOf = ({ report, stopRequested }: Context): Watch => ({
  onProgress: report,
  stopRequested,
});

function checkStoredPlan(stored: { instance: Instance; plan: Plan; planPer: 'offer' | 'cell' }) {
  const plan = stored.planPer === 'cell' ? planOfCells(stored.instance, stored.plan) : stored.plan;
  return { plan, report: checkPlan(stored.instance, plan) };
}

interface Sending {
  readonly instance: Instance;
  /** Without the date that a project gives to offers that have none. */
  readonly original: Instance;
  readonly plan: Plan;
  readonly controlGroup: ControlGroup | null;
  readonly leftOut?: Uint8Array;
  readonly startDay: number;
}

function listSentContacts({ instance, original, plan, startDay, ...sending }: Sending) {
  const { planned, leftOut, heldOut, sent } = reviewSending({ instance, plan }, sending);
  const contacts = contactsOf(original, splitPlan(instance, plan, sending).sent, startDay);
  const figures = { planned, leftOut, heldOut, sent };
  const summary = summariseContacts(contacts);
  const mailing = mailingOf(instance, plan, sending, [summary.firstDay, summary.lastDay]);
  return { contacts, mailing, figures, clientsHeldOut: heldOut.clients, ...summary };
}

/** A table of scores with no table of products, neither beside it nor typed. */
function isLoneTable({ file, readOptions }: InstanceSource): Promise<boolean> {
  return withSource(file, readOptions, {
    text: async () => false,
    campaign: async (layout) => tablesOf(layout, 'products').length === 0,
  }).catch(() => false);
}

/** Whether a file that the user opened by itself is a list of opt-outs, and no campaign. */
function isOptOutList(file: string): Promise<boolean> {
  return withSource(
    file,
    {},
    {
      text: async () => false,
      campaign: async ({ tables }) =>
        tables.some(({ table, role }) => role === 'do-not-contact' && table.files?.includes(file)),
    },
  ).catch(() => false);
}

/** For each instance. Of one that cannot be read, every file that may belong to it. */
async function listSourceFiles(sources: InstanceSource[]): Promise<string[][]> {
  const lists = [];
  for (const { file, readOptions } of sources) {
    const isFolder = statSync(file).isDirectory();
    const used = await sourceFiles(file, readOptions).catch(() =>
      isFolder
        ? readdirSync(file)
            .filter(mayBeTable)
            .map((name) => join(file, name))
        : [],
    );
    lists.push(
      [...used, file].filter((part) => statSync(part, { throwIfNoEntry: false })?.isFile()),
    );
  }
  return lists;
}

const archives = () => import('../../projects/project-archive');

/** Jobs behind what a project stores: its runs' data, its history, and its single file. */
export const PROJECT_JOBS = {
  keepSnapshot: ({ folder, record }: { folder: string; record: object }) =>
    keepSnapshot(folder, record),
  readSnapshot: ({ path, id }: { path: string; id: string }, context: Context) =>
    readSnapshot(path, id, watchOf(context)),
  readAsFirstRelease: (source: FirstReleaseSource, context: Context) =>
    readAsFirstRelease(source, watchOf(context)),
  readAsSecondRelease: (source: SecondReleaseSource, context: Context) =>
    readAsSecondRelease(source, watchOf(context)),
  checkStoredPlan,
  isSameProblem: ({ then, now }: { then: Instance; now: Instance }) => isSameProblem(then, now),
  checkScenario: ({ instance, scenario }: { instance: Instance; scenario: Scenario }) =>
    void applyScenario(instance, scenario),
  datingOf,
  firstDateOfPlan: ({ instance, plan }: { instance: Instance; plan: Plan }) =>
    firstDateOfPlan(instance, plan),
  listSentContacts,
  pastOf,
  copyOptOuts: (copying: Copying, context: Context) => copyOptOuts(copying, watchOf(context)),
  exclusionsOf,
  lateOptOuts,
  carryOver: (request: CarryOver, context: Context) => carryOver(request, watchOf(context)),
  findNewProducts: (search: ProductSearch, context: Context) =>
    findNewProducts(search, watchOf(context)),
  compareData,
  dataChanges: ({ before, after }: { before: Instance; after: Instance }) =>
    dataChanges(before, after),
  /** A table's folder, if it is part of the folder's campaign. Otherwise the file itself. */
  findCampaigns: async (file: string) => (await findInstances([file])).instances,
  isLoneTable,
  isOptOutList,
  listSourceFiles,
  // The zip libraries load only when asked for, so that a solving thread starts without them.
  writeArchive: async (job: { file: string; entries: ArchiveEntry[] }, context: Context) =>
    (await archives()).writeArchive(job.file, job.entries, watchOf(context)),
  readArchiveText: async ({ file, name }: { file: string; name: string }) =>
    (await archives()).readArchiveText(file, name),
  extractArchive: async ({ file, folder }: { file: string; folder: string }, context: Context) =>
    (await archives()).extractArchive(file, folder, watchOf(context)),
};

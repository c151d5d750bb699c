// Plan next month: new scores and a date, under all that the project holds.
import { basename, extname, resolve } from 'node:path';
import { portableName } from '../../files/portable-name';
import { UserError } from '../../model/errors';
import {
  beginMonth,
  previewRefresh,
  proposeDate,
  readTarget,
  type Refresh,
} from '../instances/refresh';
import type { InstanceRef } from '../storage/project';
import type { Workspace } from '../workspace';
import { listCampaigns, type Campaign } from './campaigns';
import { judgeDate } from './sending';

export interface NextMonth extends Partial<
  Pick<Refresh, 'leaveOut' | 'productRows' | 'date' | 'readOptions'>
> {
  readonly projectId: string;
  /** It may be last month's own file, overwritten. */
  readonly file: string;
  readonly name?: string;
}

/** From the latest month that had a plan, and compared with the plan that it sent. */
async function startOf({ leaveOut = [], ...next }: NextMonth, workspace: Workspace) {
  const campaigns = await listCampaigns(next.projectId, workspace);
  const [scores = next.file] = await workspace.pool.run('findCampaigns', resolve(next.file));
  const fileOf = ({ path }: Campaign) => workspace.projects.campaignFile({ ...next, path });
  // A month that was begun from these very scores, or for this date, is begun again unless it was sent.
  const begun = campaigns.find(
    (it) =>
      !it.sent &&
      fileOf(it) === scores &&
      workspace.projects.campaign({ ...next, path: it.path }).monthSince !== undefined &&
      !campaigns.some(({ follows }) => follows === it.path) &&
      campaigns.some((other) => other !== it && (other.path === it.follows || other.sent)) &&
      (it.date === next.date || !it.plan?.changedSince.includes('data')),
  );
  const others = campaigns.filter((it) => it !== begun);
  const from = others.find(({ plan, sent }) => plan ?? sent) ?? others.at(0);
  if (!from) throw new UserError('This project has no campaign to follow yet.');
  const date = next.date ?? begun?.date ?? proposeDate(next.projectId, workspace);
  const refresh = { ...next, path: from.path, leaveOut, since: from.plan?.id ?? null, date };
  return { from, refresh, begun, campaigns };
}

/** Such as "March 2027", or the date itself if another campaign has that name. */
export function monthName(date: string, others: Campaign[]): string {
  const format = { month: 'long', year: 'numeric', timeZone: 'UTC' } as const;
  const month = new Date(date).toLocaleDateString('en', format);
  return others.some(({ name }) => name === month) ? date : month;
}

/** "feb" and "scores 2027-02" tell a month from the others, and "scores" does not. */
export const saysWhen = (name: string) =>
  /\d|(^|[^a-z])(jan|feb|mar(?!k)|apr|may|jun|jul|aug|sep|oct|nov|dec)/i.test(name);

/** Changes no campaign. */
export async function previewNext(next: NextMonth, workspace: Workspace) {
  const { history } = workspace;
  const start = await startOf(next, workspace);
  const { from, refresh } = start;
  const preview = await previewRefresh(refresh, workspace);
  const { ref, name } = placeFor(start, preview.path, workspace);
  return {
    ...{ ...preview, path: ref.path, name, date: refresh.date },
    from: { path: from.path, name: from.name },
    /** Its contacts count for nothing until its plan is marked as sent. */
    unsent: from.plan && !from.sent ? from.name : null,
    lastMailing: history.lastMailing(next.projectId),
    ...judgeDate(refresh.date, history.list(next.projectId)),
    keptOut: preview.found?.keptOut ?? 0,
  };
}

/** Gives the new campaign, which is still to be solved. */
export async function planNext(next: NextMonth, workspace: Workspace): Promise<InstanceRef> {
  const start = await startOf(next, workspace);
  const { path, source, elsewhere } = await readTarget(start.refresh, workspace);
  const { ref, overwrote, name } = placeFor(start, path, workspace);
  const settings = {
    ...{ opened: true, overwrote, file: overwrote ? undefined : elsewhere },
    ...{ follows: start.from.path, startDate: start.refresh.date, name: next.name ?? name },
  };
  await beginMonth(ref, source.readOptions, settings, workspace);
  return ref;
}

/** Scores in the file of a month that was planned take a path of their own, and share its file. */
function placeFor(start: Awaited<ReturnType<typeof startOf>>, path: string, workspace: Workspace) {
  const { projects } = workspace;
  const { refresh, begun, campaigns } = start;
  const { projectId, date } = refresh;
  if (begun) {
    const ref = { projectId, path: begun.path };
    return { ref, overwrote: projects.campaign(ref).overwrote, name: begun.name };
  }
  const ref = { projectId, path };
  const { overwrote = path, monthSince } = projects.campaign(ref);
  const isPlanned = campaigns.some((it) => it.path === path && (it.sent ?? it.plan));
  if (path !== refresh.path && !(isPlanned && monthSince !== undefined)) {
    // Each month's scores may have the same file name, which their paths then number.
    const own = projects.campaignName(ref).replace(/ \(\d+\)$/, '');
    const isTaken = campaigns.some((it) => it.path !== path && it.name === own);
    return {
      ref,
      overwrote: undefined,
      name: isTaken || !saysWhen(own) ? monthName(date, campaigns) : own,
    };
  }
  const stem =
    overwrote === '.' ? projects.get(projectId).name : basename(overwrote, extname(overwrote));
  let own = portableName(`${stem} ${date}`);
  for (let copy = 2; Object.hasOwn(projects.file(projectId).campaigns, own); copy++) {
    own = portableName(`${stem} ${date} (${copy})`);
  }
  return { ref: { projectId, path: own }, overwrote, name: monthName(date, campaigns) };
}

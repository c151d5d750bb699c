import type { ControlGroup } from '../../exports/control-group';
import { dateText, dayOfDate } from '../../model/attribute';
import { CancelledError, UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { datesOf } from '../../model/lookup';
import type { Scenario } from '../../model/scenario';
import { needsOf, withPast, type Needs, type Past } from '../../projects/past';
import type { SentContacts } from '../../projects/sent-contacts';
import type { WorkerPool } from '../../threads/pool';
import type { InstanceCatalogue } from '../instances/instance-catalogue';
import type { LoadedInstance } from '../instances/instance-library';
import { bytesHeldBy, type MemoryCache } from '../memory-cache';
import { termsOf } from '../months/terms';
import type { InstanceRef, RunRef, SentPlan } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { Run } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import type { SnapshotStore } from '../storage/snapshot-store';
import type { Trash, Undo } from '../storage/trash';
import type { Tasks } from '../tasks';
import type { RunOpener } from './run-opener';
import { isLarge } from './run-size';
import { snapshotsOfSent, type StoredData } from './stored-data';

interface Parts {
  readonly projects: ProjectStore;
  readonly catalogue: InstanceCatalogue;
  readonly opener: RunOpener;
  readonly runStore: RunStore;
  readonly snapshots: SnapshotStore;
  readonly storedData: StoredData;
  readonly cache: MemoryCache;
  readonly pool: WorkerPool;
  readonly tasks: Tasks;
  readonly trash: Trash;
}

export interface Sending {
  /** When the first offers went out. Offers with a date of their own keep it. */
  readonly startDate: string;
  readonly controlGroup: ControlGroup | null;
}

/** Where a solve stands in the project's calendar. */
export interface Calendar {
  /** When the first offers go out, where the data does not say. */
  readonly date: string;
  /** The plans that went out before. */
  readonly sent: readonly SentPlan[];
}

type Data = Pick<LoadedInstance, 'instance' | 'fingerprint'>;

/** On the user's own clock. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** The plans of a project that were sent, which the rules of every later solve count. */
export class SentHistory {
  constructor(private readonly parts: Parts) {}

  /** The latest comes first. */
  list(projectId: string): SentPlan[] {
    return [...this.parts.projects.sentPlans(projectId)].sort(
      (a, b) => b.firstDate.localeCompare(a.firstDate) || b.markedAt - a.markedAt,
    );
  }

  /** The day on which the last sent offers went out. */
  lastMailing(projectId: string): string | null {
    return (
      this.list(projectId)
        .map(({ lastDate }) => lastDate)
        .sort()
        .at(-1) ?? null
    );
  }

  /** Today, unless something was sent for later than that. */
  nextStartDate(projectId: string): string {
    const last = this.lastMailing(projectId);
    return last !== null && last > today() ? last : today();
  }

  /** When a campaign's first offers go out, where its data does not say. */
  startDate(ref: InstanceRef): string {
    return this.parts.projects.campaign(ref).startDate ?? this.nextStartDate(ref.projectId);
  }

  /** After all that was sent, or else in the place of one sent plan. */
  calendar(ref: InstanceRef, insteadOf?: string): Calendar {
    const sent = this.list(ref.projectId);
    const at = sent.findIndex(({ runId }) => runId === insteadOf);
    return { date: at < 0 ? this.startDate(ref) : sent[at].firstDate, sent: sent.slice(at + 1) };
  }

  /** As a run was solved in it. */
  calendarOf(projectId: string, run: Run): Calendar {
    const { date, sent } = termsOf(run, this.parts.projects.file(projectId));
    return {
      date:
        run.startDate ??
        this.find({ projectId, runId: run.id })?.firstDate ??
        date ??
        this.startDate({ projectId, path: run.path }),
      sent: this.list(projectId).filter(({ runId }) => sent.includes(runId)),
    };
  }

  async contacts(projectId: string, plans: readonly SentPlan[] = this.list(projectId)) {
    const sent = [];
    for (const { contacts, firstDate } of plans) {
      const what = `the contacts of ${firstDate}`;
      const loading = this.parts.snapshots.load<SentContacts>(projectId, contacts, what);
      sent.push(await loading.catch(adviseUnmarking));
    }
    return sent;
  }

  /** What the user must be asked before the run's plan is marked, and what to propose. */
  async proposal(ref: RunRef) {
    const { run, original, report } = await this.parts.opener.open(ref);
    const controls = { releaseThread: isLarge(original) };
    const runs = await this.parts.runStore.list(ref.projectId);
    return {
      dating: await this.parts.pool.run('datingOf', original, controls),
      startDate: run.startDate ?? this.startDate({ projectId: ref.projectId, path: run.path }),
      controlGroup: run.controlGroup,
      offers: report?.offers ?? 0,
      clients: report?.clientsReached ?? 0,
      /** Then the user may mean to replace that plan, not to add to it. */
      sameDataWasSent: runs.some(
        ({ id, snapshot }) => snapshot === run.snapshot && this.find({ ...ref, runId: id }),
      ),
      hasClientIds: original.clientIds !== null,
    };
  }

  async markSent(ref: RunRef, { startDate, controlGroup }: Sending): Promise<SentPlan> {
    const { opener, tasks, snapshots, projects, runStore, storedData } = this.parts;
    const { run, instance, original, plan, leftOut } = await opener.open(ref);
    if (!plan) throw new UserError('This run has no plan to send.');
    const sending = {
      ...{ instance, original, plan, controlGroup, leftOut: leftOut?.offers },
      startDay: dayOfDate(startDate),
    };
    const label = 'Adding the plan to the history';
    const listed = await tasks.job(label, 'listSentContacts', sending, bytesHeldBy(sending));
    const { contacts, mailing, firstDay, lastDay, ...counts } = listed;
    if (counts.offers === 0) throw new UserError('This plan sends no offers.');
    const campaign = { projectId: ref.projectId, path: run.path };
    const sent: SentPlan = {
      campaignName: projects.campaignName(campaign),
      mailing: await snapshots.keep(ref.projectId, mailing),
      ...{ runId: run.id, path: run.path, scenarioName: run.scenario?.name ?? null },
      ...{ markedAt: Date.now(), firstDate: dateText(firstDay), lastDate: dateText(lastDay) },
      ...{ contacts: await snapshots.keep(ref.projectId, contacts), controlGroup, ...counts },
    };
    const replaced = this.find(ref);
    await runStore.amend(ref, { controlGroup });
    await this.enter(ref, sent);
    await storedData.dropIfUnused(ref.projectId, replaced ? snapshotsOfSent(replaced) : []);
    return sent;
  }

  async unmark(ref: RunRef): Promise<Undo> {
    const { projects, storedData, snapshots, trash } = this.parts;
    const sent = this.find(ref);
    if (!sent) return trash.undoBy(async () => {});
    const campaign = { projectId: ref.projectId, path: sent.path };
    await projects.setSent(ref, null);
    if (projects.campaign(campaign).sentRun === ref.runId) {
      await projects.editCampaign(campaign, { sentRun: undefined, startDate: sent.firstDate });
    }
    await storedData.dropIfUnused(ref.projectId, snapshotsOfSent(sent));
    return trash.undoBy(async () => {
      for (const id of snapshotsOfSent(sent)) await snapshots.restore(ref.projectId, id);
      await this.enter(ref, sent);
    });
  }

  /** In one write, so that no kill leaves a month half sent. */
  private enter({ projectId }: RunRef, plan: SentPlan): Promise<void> {
    const { projects } = this.parts;
    return projects.edit(projectId, ({ sent, campaigns }) => {
      const campaign = projects.campaign({ projectId, path: plan.path });
      const { monthSince = plan.markedAt } = campaign;
      // The month's date is now that of its plan, and must not pass for that of a further mailing.
      const change = { monthSince, sentRun: plan.runId, startDate: undefined };
      return {
        sent: [...sent.filter(({ runId }) => runId !== plan.runId), plan],
        campaigns: { ...campaigns, [plan.path]: { ...campaign, ...change } },
      };
    });
  }

  /** What a solve adds to the campaign: nothing, unless a rule looks at dates or at the past. */
  async pastFor(
    ref: InstanceRef,
    data: Data,
    scenario: Scenario | null,
    calendar: Calendar,
  ): Promise<{ past: Past | null; startDate: string | null }> {
    const needs = needsOf([...data.instance.rules, ...(scenario?.rules ?? [])]);
    const dates = datesOf(data.instance);
    const looksBack = needs.reach > 0 && calendar.sent.length > 0;
    if (!looksBack && !(needs.dates && !dates)) return { past: null, startDate: null };
    const past = await this.past(ref, data, needs, calendar);
    return { past, startDate: dates?.kind === 'date' ? null : calendar.date };
  }

  /** The campaign as any rule would find it: with dates, and with all that was sent before it. */
  async instanceOf(ref: InstanceRef): Promise<Instance> {
    const loaded = await this.parts.catalogue.load(ref);
    const calendar = this.calendar(ref, this.parts.projects.campaign(ref).sentRun);
    const needs = { dates: true, reach: Infinity };
    return this.parts.cache.get(['dated', ...stateOf(ref, loaded, calendar)], async () =>
      withPast(loaded.instance, await this.past(ref, loaded, needs, calendar)),
    );
  }

  find({ projectId, runId }: RunRef): SentPlan | undefined {
    return this.list(projectId).find((plan) => plan.runId === runId);
  }

  private past(ref: InstanceRef, data: Data, needs: Needs, calendar: Calendar) {
    const { pool, cache } = this.parts;
    const { instance } = data;
    return cache.get(['past', ...stateOf(ref, data, calendar), needs], async () => {
      const sent = needs.reach > 0 ? await this.contacts(ref.projectId, calendar.sent) : [];
      const request = { instance, sent, startDay: dayOfDate(calendar.date), needs };
      return pool.run('pastOf', request, { sharedBytes: bytesHeldBy(instance) });
    });
  }
}

/** All that a campaign's past depends on. */
function stateOf(ref: InstanceRef, { fingerprint }: Data, { date, sent }: Calendar): unknown[] {
  return [ref.projectId, ref.path, fingerprint, date, sent.map(({ contacts }) => contacts)];
}

/** A plan must never be made as if those contacts had not happened. */
function adviseUnmarking(error: unknown): never {
  if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
  throw new UserError(`${error.message} Under History, take that plan out and mark it again.`);
}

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
import type { InstanceRef, RunRef, SentPlan } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { RunStore } from '../storage/run-store';
import type { SnapshotStore } from '../storage/snapshot-store';
import type { Tasks } from '../tasks';
import type { RunOpener } from './run-opener';
import { isLarge } from './run-size';
import type { StoredData } from './stored-data';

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
}

export interface Sending {
  /** When the first offers went out. Offers with a date of their own keep it. */
  readonly startDate: string;
  readonly controlGroup: ControlGroup | null;
}

/** On the user's own clock. */
function today(): string {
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

  /** Today, unless something was sent for later than that. */
  nextStartDate(projectId: string): string {
    const sent = this.list(projectId).map(({ lastDate }) => lastDate);
    return sent.reduce((latest, date) => (date > latest ? date : latest), today());
  }

  /** When a campaign's first offers go out, where its data does not say. */
  startDate(ref: InstanceRef): string {
    return this.parts.projects.campaign(ref).startDate ?? this.nextStartDate(ref.projectId);
  }

  async contacts(projectId: string): Promise<SentContacts[]> {
    const sent = [];
    for (const { contacts, firstDate } of this.list(projectId)) {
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
    const { opener, tasks, snapshots, projects, storedData } = this.parts;
    const { run, original, plan } = await opener.open(ref);
    if (!plan) throw new UserError('This run has no plan to send.');
    const sending = { instance: original, plan, controlGroup, startDay: dayOfDate(startDate) };
    const label = 'Adding the plan to the history';
    const listed = await tasks.job(label, 'listSentContacts', sending, bytesHeldBy(sending));
    const { contacts, firstDay, lastDay, ...counts } = listed;
    if (counts.offers === 0) throw new UserError('This plan sends no offers.');
    const sent: SentPlan = {
      ...{ runId: run.id, path: run.path, scenarioName: run.scenario?.name ?? null },
      ...{ markedAt: Date.now(), firstDate: dateText(firstDay), lastDate: dateText(lastDay) },
      ...{ contacts: await snapshots.keep(ref.projectId, contacts), controlGroup, ...counts },
    };
    const replaced = this.find(ref);
    await projects.setSent(ref, sent);
    // The date that was planned for this mailing must not pass for that of the next.
    const campaign = { projectId: ref.projectId, path: run.path };
    if (projects.campaign(campaign).startDate === run.startDate) {
      await projects.editCampaign(campaign, { startDate: undefined });
    }
    await storedData.dropIfUnused(ref.projectId, [replaced?.contacts]);
    return sent;
  }

  async unmark(ref: RunRef): Promise<void> {
    const sent = this.find(ref);
    await this.parts.projects.setSent(ref, null);
    await this.parts.storedData.dropIfUnused(ref.projectId, [sent?.contacts]);
  }

  /** What a solve adds to the campaign: nothing, unless a rule looks at dates or at the past. */
  async pastFor(
    ref: InstanceRef,
    loaded: LoadedInstance,
    scenario: Scenario | null,
  ): Promise<{ past: Past | null; startDate: string | null }> {
    const needs = needsOf([...loaded.instance.rules, ...(scenario?.rules ?? [])]);
    const dates = datesOf(loaded.instance);
    const looksBack = needs.reach > 0 && this.list(ref.projectId).length > 0;
    if (!looksBack && !(needs.dates && !dates)) return { past: null, startDate: null };
    const past = await this.past(ref, loaded, needs);
    return { past, startDate: dates?.kind === 'date' ? null : this.startDate(ref) };
  }

  /** The campaign as any rule would find it: with dates, and with all that was sent. */
  async instanceOf(ref: InstanceRef): Promise<Instance> {
    const loaded = await this.parts.catalogue.load(ref);
    const key = ['dated', ...this.state(ref, loaded)];
    return this.parts.cache.get(key, async () =>
      withPast(loaded.instance, await this.past(ref, loaded, { dates: true, reach: Infinity })),
    );
  }

  private find({ projectId, runId }: RunRef): SentPlan | undefined {
    return this.list(projectId).find((plan) => plan.runId === runId);
  }

  /** All that a campaign's past depends on. */
  private state(ref: InstanceRef, { fingerprint }: LoadedInstance): unknown[] {
    const sent = this.list(ref.projectId).map(({ contacts }) => contacts);
    return [ref.projectId, ref.path, fingerprint, this.startDate(ref), sent];
  }

  private past(ref: InstanceRef, loaded: LoadedInstance, needs: Needs) {
    const { pool, cache } = this.parts;
    const key = ['past', ...this.state(ref, loaded), needs];
    const { instance } = loaded;
    return cache.get(key, async () => {
      const sent = needs.reach > 0 ? await this.contacts(ref.projectId) : [];
      const request = { instance, sent, startDay: dayOfDate(this.startDate(ref)), needs };
      return pool.run('pastOf', request, { releaseThread: isLarge(instance) });
    });
  }
}

/** A plan must never be made as if those contacts had not happened. */
function adviseUnmarking(error: unknown): never {
  if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
  throw new UserError(`${error.message} Under History, take that plan out and mark it again.`);
}

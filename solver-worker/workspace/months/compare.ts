// A month's plan beside the last one that was sent, and why the two differ.
import { availableParallelism } from 'node:os';
import { DEFAULT_METHOD } from '../../methods/names';
import { CancelledError, UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { applyChanges } from '../../model/scenario';
import { dataSentence, rulesSentence } from '../../projects/month-changes';
import { needsOf } from '../../projects/past';
import { solveInWorker } from '../../threads/solve-in-worker';
import { unlessRefused } from '../instances/reading-advice';
import { bytesHeldBy } from '../memory-cache';
import type { OpenRun } from '../runs/run-opener';
import type { RunRef } from '../storage/project';
import type { Workspace } from '../workspace';
import { findMonths } from './find-months';
import { inProject } from './solve-inputs';

/** In the order in which `explainChange` makes the changes. */
type ReasonKind = 'data' | 'rules' | 'opt-outs' | 'history';

interface Reason {
  readonly kind: ReasonKind;
  readonly sentence: string;
}

/** The steps need only be near, and each is a solve. */
const STEP_OPTIONS = { gap: 1e-3, timeLimit: 30 };

const count = (value: number) => value.toLocaleString('en');
const pastContacts = ({ instance }: OpenRun) => instance.history?.client.length ?? 0;

/** Null without a plan, and if no earlier plan that was sent can still be opened. */
async function openBoth(ref: RunRef, workspace: Workspace) {
  const { runs, history, projects, runStore } = workspace;
  const { projectId } = ref;
  await findMonths(projectId, workspace);
  const now = await runs.open(ref);
  const { sentRun } = projects.campaign({ projectId, path: now.run.path });
  const own = history.find(ref) ? ref.runId : sentRun;
  const [sent] = history.calendar({ projectId, path: now.run.path }, own).sent;
  if (!sent || !now.report || !runStore.has({ projectId, runId: sent.runId })) return null;
  const last = await runs.open({ projectId, runId: sent.runId }).catch(unlessRefused);
  return last instanceof UserError ? null : { last, now, sent };
}

async function reasonsFor(last: OpenRun, now: OpenRun, { pool }: Workspace) {
  const both = { before: last.original, after: now.original };
  const changes = await pool.run('dataChanges', both, { sharedBytes: bytesHeldBy(both) });
  const [before, after] = [last, now].map(pastContacts);
  const looksBack = now.instance.rules.filter((rule) => needsOf([rule]).reach > 0);
  const resting = new Intl.ListFormat('en-GB').format(looksBack.map(({ name }) => `“${name}”`));
  const sentences: [ReasonKind, string | null | undefined][] = [
    ['data', dataSentence(changes)],
    ['rules', rulesSentence(last.run.scenario, now.run.scenario)],
    ['opt-outs', now.exclusions?.summary.join(' ')],
    [
      'history',
      after === (now.original.history?.client.length ?? 0)
        ? null
        : `${count(after)} past contacts, against ${count(before)} then, count under ${resting}.`,
    ],
  ];
  const reasons = sentences.flatMap(([kind, sentence]): Reason[] =>
    sentence ? [{ kind, sentence }] : [],
  );
  return { reasons, sharesClients: changes.clients.added < changes.clients.after };
}

export async function compareMonths(ref: RunRef, workspace: Workspace) {
  const { projects, history, cache } = workspace;
  const both = await openBoth(ref, workspace);
  if (!both) return null;
  const side = ({ run, report }: OpenRun) => {
    const sent = history.find({ ...ref, runId: run.id });
    return {
      runId: run.id,
      name: sent?.campaignName ?? projects.campaignName({ ...ref, path: run.path }),
      date: sent?.firstDate ?? history.calendarOf(ref.projectId, run).date,
      profit: report?.profit ?? 0,
      spend: (report?.offerCost ?? 0) + (report?.fixedCost ?? 0),
      offers: report?.offers ?? 0,
      clients: report?.clientsReached ?? 0,
    };
  };
  const { last, now } = both;
  const { reasons, sharesClients } = await cache.get(['reasons', last.run.id, now.run.id], () =>
    reasonsFor(last, now, workspace),
  );
  // A project may hold campaigns that have nothing to do with each other, as the sample does.
  if (!sharesClients && !projects.campaign({ ...ref, path: now.run.path }).follows) return null;
  return { last: side(last), now: side(now), reasons };
}

/**
 * What each reason is worth. It goes from the last plan to this one a change at a time, and solves
 * after each: the new data, the new rules, the project's opt-outs, and the new history.
 */
export async function explainChange(ref: RunRef, workspace: Workspace) {
  const [both, compared] = [await openBoth(ref, workspace), await compareMonths(ref, workspace)];
  if (!both || !compared) return null;
  const { cache, tasks, pool, history } = workspace;
  const { last, now } = both;
  const { reasons } = compared;
  const campaign = { projectId: ref.projectId, path: now.run.path };
  const data = { instance: now.original, fingerprint: now.run.fingerprint };
  const { date } = history.calendarOf(ref.projectId, now.run);

  /** This month's data with the changes up to `kind`, and none of the project's history. */
  const instanceAfter = async (kind: ReasonKind): Promise<Instance> => {
    const { scenario } = (kind === 'data' ? last : now).run;
    const { past } = await history.pastFor(campaign, data, scenario, { date, sent: [] });
    const exclusions = kind === 'opt-outs' ? now.exclusions : null;
    const instance = inProject({ original: now.original, exclusions, past });
    return scenario ? applyChanges(instance, scenario) : instance;
  };
  const explain = () =>
    tasks.run('Working out why the profit differs', async ({ signal, onProgress }) => {
      const solve = async (kind: ReasonKind) => {
        const options = { ...STEP_OPTIONS, threads: availableParallelism() };
        const request = { instance: await instanceAfter(kind), method: DEFAULT_METHOD, options };
        return (await solveInWorker(pool, request, { signal })).profit;
      };
      const steps: (Reason & { amount: number })[] = [];
      let [profit, pending]: [number, Reason[]] = [compared.last.profit, []];
      for (const [at, reason] of reasons.entries()) {
        onProgress(at / reasons.length);
        const isLast = at === reasons.length - 1;
        const next = isLast ? compared.now.profit : await solve(reason.kind).catch(unlessRefused);
        if (signal.aborted) throw new CancelledError();
        pending.push(reason);
        // Where a step has no plan, its change counts together with the next.
        if (typeof next !== 'number') continue;
        const sentence = pending.map((it) => it.sentence).join(' ');
        steps.push({ kind: reason.kind, sentence, amount: next - profit });
        [profit, pending] = [next, []];
      }
      return { steps };
    });
  return cache.get(['change', last.run.id, now.run.id], explain);
}

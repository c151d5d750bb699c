import { isDeepStrictEqual } from 'node:util';
import { goalOf } from '../../exports/run';
import { summarise } from '../../formats/summary';
import { DEFAULT_METHOD } from '../../methods/names';
import { messageOf } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { offerCount } from '../../model/offers';
import { applyChanges, countsOnPositions, nameProducts } from '../../model/scenario';
import { lossWarnings, rulesIn } from '../../projects/safeguards';
import { assertSolveFits } from '../../threads/memory';
import type { WorkerPool } from '../../threads/pool';
import { solveInWorker } from '../../threads/solve-in-worker';
import type { InstanceCatalogue } from '../instances/instance-catalogue';
import { rulesDigest } from '../digest';
import { inProject, type SolveInputs } from '../months/solve-inputs';
import type { ProjectStore } from '../storage/project-store';
import { runOrderSchema, type Fingerprint, type Run, type Terms } from '../storage/run';
import type { RunStore } from '../storage/run-store';
import type { SnapshotStore } from '../storage/snapshot-store';
import type { Warn } from '../storage/versioned-file';
import { lostSinceLastData } from './earlier-runs';
import type { LiveRun } from './live-run';
import type { StoredOrder } from './queue-file';
import type { RunOpener } from './run-opener';
import { isLarge } from './run-size';
import type { SentHistory } from './sent-history';
import type { StoredData } from './stored-data';

interface Parts {
  readonly projects: ProjectStore;
  readonly catalogue: InstanceCatalogue;
  readonly history: SentHistory;
  readonly inputs: SolveInputs;
  readonly opener: RunOpener;
  readonly runStore: RunStore;
  readonly snapshots: SnapshotStore;
  readonly storedData: StoredData;
  readonly pool: WorkerPool;
  readonly warn: Warn;
}

/** Takes one order from its file to a stored run. */
export class Runner {
  constructor(private readonly parts: Parts) {}

  /** Refuses, before any of it is loaded, an instance that is too big for memory. */
  async needsAllCores(order: StoredOrder): Promise<boolean> {
    const basis = await this.basisOf(order);
    const size = basis ? summarise(basis.original) : await this.parts.catalogue.facts(order);
    assertSolveFits(size);
    return isLarge(size);
  }

  async run(order: StoredOrder, threads: number, live: LiveRun): Promise<void> {
    const { runStore, snapshots, storedData, inputs, pool, warn } = this.parts;
    const { projectId, method } = order;
    const { signal } = live;
    const data = await this.dataFor(order, live);
    const { original, fingerprint, scenario, past, exclusions, startDate, readDifferently } = data;
    const dated = inProject(data);
    // Here a rule that does not fit is refused under the scenario's name.
    if (scenario?.rules) await pool.run('checkScenario', { instance: dated, scenario }, { signal });
    const instance = scenario ? applyChanges(dated, scenario) : dated;
    const start = method === DEFAULT_METHOD && (await this.warmStart(order, fingerprint, instance));
    const request = { instance, method, options: { ...order.options, threads, ...start } };

    // The data is copied during the solve. Without the copy, a run still opens from its source.
    const keepData = () => snapshots.keep(projectId, original);
    const copying = keepData().catch(() => null);
    const settling = order.basis ? null : inputs.withOwnOptOuts(order, data);
    // Its failure is met once the solve has ended.
    settling?.catch(() => {});
    try {
      live.startSolving(goalOf(instance));
      const { plan, ...result } = await solveInWorker(pool, request, {
        signal,
        onUpdate: (update) => live.record(update),
      });
      const { seconds, profit, objective, bound } = result;
      const run: Run = {
        ...runOrderSchema.parse(order),
        ...result,
        ...{ scenario, fingerprint, startDate, goal: goalOf(instance), notes: instance.notes },
        ...{ planPer: 'offer', readDifferently, controlGroup: null },
        ...{ ...this.roleOf(order, (await settling) ?? data.terms), ...data.warned, leftOut: null },
        // Asked for again, since the user may have freed it meanwhile.
        snapshot: await keepData().catch((error) => {
          warn(messageOf(error));
          return null;
        }),
        past: past && (await snapshots.keep(projectId, past)),
        exclusions: exclusions && (await snapshots.keep(projectId, exclusions)),
        history: [...live.history, { seconds, profit, objective, bound }],
        finishedAt: Date.now(),
      };
      await runStore.save(projectId, run, plan);
    } catch (error) {
      await settling?.catch(() => {});
      await storedData.dropIfUnused(projectId, [await copying]);
      throw error;
    }
  }

  private basisOf({ projectId, basis }: StoredOrder) {
    return basis === undefined ? null : this.parts.opener.open({ projectId, runId: basis });
  }

  /** Today's files in today's project, or else both as the order's basis found them. */
  private async dataFor(order: StoredOrder, live: LiveRun) {
    const { catalogue, history, inputs } = this.parts;
    const basis = await this.basisOf(order);
    if (basis) {
      const input = await inputs.ofRun(order.projectId, basis, order.scenario);
      // A what-if records no safeguards of its own, or its old data would pass for the latest.
      return { ...input, scenario: order.scenario, warned: { warnings: basis.run.warnings } };
    }
    const loaded = await catalogue.load(order, {
      signal: live.signal,
      onProgress: (fraction) => live.recordReading(fraction),
    });
    const scenario = await this.namedScenario(order, loaded.instance);
    const calendar = history.calendar(order, order.insteadOf);
    const input = await inputs.ofToday(order, loaded, scenario, calendar);
    const held = [...loaded.optOuts, ...rulesIn(loaded.instance)];
    const lost = await lostSinceLastData(order, loaded.fingerprint, held, this.parts);
    return {
      ...input,
      scenario,
      warned: { safeguards: { held, lost }, warnings: lossWarnings(lost) },
    };
  }

  /** A plan's rules are those of its order, though the project's may have been edited since. */
  private roleOf({ role, basis, scenario }: StoredOrder, terms: Terms) {
    const rules = rulesDigest(scenario);
    const isPlan = role ? role === 'plan' : basis === undefined && rules === terms.rules;
    return isPlan
      ? { role: 'plan' as const, terms: { ...terms, rules } }
      : { role: 'what-if' as const, terms };
  }

  /** A saved scenario that still counts on positions takes the names of its first campaign. */
  private async namedScenario({ projectId, scenario }: StoredOrder, instance: Instance) {
    if (!scenario || !countsOnPositions(scenario)) return scenario;
    const { projects } = this.parts;
    const named = nameProducts(scenario, instance);
    const isSaved = projects.scenarios(projectId).some((it) => isDeepStrictEqual(it, scenario));
    if (isSaved && !countsOnPositions(named)) {
      await projects.saveScenario(projectId, named, scenario.name);
    }
    return named;
  }

  /** The plan and the prices of the last run on the same data. They only save time. */
  private async warmStart(order: StoredOrder, fingerprint: Fingerprint, instance: Instance) {
    const { projectId, path } = order;
    const data = ({ hash, readOptions }: Fingerprint) => JSON.stringify([hash, readOptions]);
    const earlier = (await this.parts.runStore.list(projectId)).filter(
      (run) =>
        run.path === path &&
        run.planPer === 'offer' &&
        run.status !== 'infeasible' &&
        data(run.fingerprint) === data(fingerprint),
    );
    if (earlier.length === 0) return null;
    const ref = { projectId, runId: earlier[0].id };
    const plan = await this.parts.runStore.readPlan(ref).catch(() => null);
    const prices = earlier.find((run) => run.sensitivities)?.sensitivities ?? null;
    return {
      startingPlan: plan?.offers.length === offerCount(instance) ? plan : null,
      startingPrices: prices?.budget.length === instance.products ? prices : null,
    };
  }
}

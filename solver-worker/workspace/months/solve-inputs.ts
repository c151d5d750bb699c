import type { Instance } from '../../model/instance';
import type { Scenario } from '../../model/scenario';
import { withExclusions, type Exclusions } from '../../projects/exclusions';
import { needsOf, withPast, type Past } from '../../projects/past';
import type { WorkerPool } from '../../threads/pool';
import type { LoadedInstance } from '../instances/instance-library';
import { bytesHeldBy, type MemoryCache } from '../memory-cache';
import type { OpenRun } from '../runs/run-opener';
import type { Calendar, SentHistory } from '../runs/sent-history';
import type { InstanceRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { Fingerprint, Terms } from '../storage/run';
import { digestOf, rulesDigest } from '../digest';
import type { OptOuts } from './opt-outs';
import { listsFor, standingChoice, termsOf } from './terms';

interface Parts {
  readonly projects: ProjectStore;
  readonly history: SentHistory;
  readonly optOuts: OptOuts;
  readonly cache: MemoryCache;
  readonly pool: WorkerPool;
}

/** A campaign's data, and all that its project adds before a scenario applies. */
export interface SolveInput {
  readonly original: Instance;
  readonly fingerprint: Fingerprint;
  readonly readDifferently: boolean;
  readonly exclusions: Exclusions | null;
  readonly past: Past | null;
  /** Null unless the date matters to a rule. */
  readonly startDate: string | null;
  readonly terms: Terms;
}

export const inProject = ({
  original,
  exclusions,
  past,
}: Pick<SolveInput, 'original' | 'exclusions' | 'past'>) =>
  withPast(withExclusions(original, exclusions), past);

const needsUnder = (instance: Instance, scenario: Scenario | null) =>
  needsOf([...instance.rules, ...(scenario?.rules ?? [])]);

/** Sets a campaign in its project: under its opt-outs, its standing control group and its history. */
export class SolveInputs {
  constructor(private readonly parts: Parts) {}

  /** Today's files under today's opt-outs. */
  async ofToday(
    ref: InstanceRef,
    loaded: LoadedInstance,
    scenario: Scenario | null,
    calendar: Calendar,
  ): Promise<SolveInput> {
    const { projects, history, optOuts } = this.parts;
    const { instance: original, fingerprint } = loaded;
    // Its own opt-outs are in its data already, so their first copy can be made during the solve.
    await optOuts.catchUp(ref, { withOwn: projects.campaign(ref).optOutsRead !== undefined });
    const project = projects.file(ref.projectId);
    const { exclusions, standingGroup } = await this.exclusions(ref, loaded, calendar.date);
    const terms: Terms = {
      ...{ rules: rulesDigest(project.rules), date: calendar.date, standingGroup },
      sent: calendar.sent.map(({ runId }) => runId),
      looksBack: needsUnder(original, scenario).reach > 0,
      optOuts: listsFor(project, ref.path).map(({ id }) => id),
      allowed: project.optOuts.allowed.length,
    };
    const dating = await history.pastFor(ref, loaded, scenario, calendar);
    return { original, fingerprint, readDifferently: false, exclusions, terms, ...dating };
  }

  /** The terms of `ofToday`, once the project has its copy of the opt-outs that the data was read with. */
  async withOwnOptOuts(ref: InstanceRef, { terms, fingerprint }: SolveInput): Promise<Terms> {
    await this.parts.optOuts.catchUp(ref);
    const own = this.listsReadWith(ref, fingerprint);
    const held = listsFor(this.parts.projects.file(ref.projectId), ref.path).map(({ id }) => id);
    return {
      ...terms,
      optOuts: [...new Set([...terms.optOuts, ...held.filter((id) => own.includes(id))])],
    };
  }

  /** All as a run had it. Its history is worked out again only for rules that look further back. */
  async ofRun(projectId: string, basis: OpenRun, scenario: Scenario | null): Promise<SolveInput> {
    const { projects, history } = this.parts;
    const { run, original, exclusions } = basis;
    const { fingerprint, readDifferently } = run;
    const project = projects.file(projectId);
    const calendar = history.calendarOf(projectId, run);
    const [had, needs] = [run.scenario, scenario].map((it) => needsUnder(original, it));
    const isEnough = needs.reach <= had.reach && (had.dates || !needs.dates);
    const dating = isEnough
      ? { past: basis.past, startDate: run.startDate }
      : await history.pastFor(
          { projectId, path: run.path },
          { instance: original, fingerprint },
          scenario,
          calendar,
        );
    const terms = { ...termsOf(run, project), date: calendar.date, looksBack: needs.reach > 0 };
    return { original, fingerprint, readDifferently, exclusions, terms, ...dating };
  }

  /** By the lists that the campaign's files did not hold as read. Equal asks get the same arrays. */
  async exclusions(ref: InstanceRef, { instance, fingerprint }: LoadedInstance, date: string) {
    const { projects, optOuts, cache, pool } = this.parts;
    const own = this.listsReadWith(ref, fingerprint);
    const inForce = optOuts.inForce(ref, date, (id) => !own.includes(id));
    const standing = standingChoice(projects.file(ref.projectId));
    if (inForce.lists.length === 0 && !standing) {
      return { exclusions: null, standingGroup: null, keptOut: 0 };
    }
    const controls = { sharedBytes: bytesHeldBy(instance) };
    return cache.get(['exclusions', digestOf(fingerprint), inForce, standing], () =>
      pool.run('exclusionsOf', { instance, inForce, standing }, controls),
    );
  }

  private listsReadWith(ref: InstanceRef, { hash, readOptions }: Fingerprint): string[] {
    const { optOutsRead: last } = this.parts.projects.campaign(ref);
    return last?.hash === hash && last.reading === digestOf(readOptions) ? last.lists : [];
  }
}

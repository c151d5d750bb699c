import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { bytesIn, stampOf } from '../../formats/fingerprint';
import { describeName } from '../../formats/instance-name';
import { summarise } from '../../formats/summary';
import { CancelledError, messageOf, UserError, type Fault } from '../../model/errors';
import type { JobOutput } from '../../threads/jobs';
import type { InstanceFacts, InstanceSource, Peek } from '../../threads/jobs/instances';
import type { WorkerPool } from '../../threads/pool';
import type { Events } from '../events';
import type { InstanceRef } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import { LARGE_BYTES, type TaskControls } from '../tasks';
import { pathWithin } from './campaign-paths';
import { isInstanceText, type InstanceLibrary, type LoadedInstance } from './instance-library';
import { adviseDialog } from './reading-advice';

/** With neither facts nor a problem, it is still being read. */
export interface InstanceRow extends ReturnType<typeof describeName> {
  readonly path: string;
  readonly facts: InstanceFacts | null;
  /** The fault in words, with its remedies. */
  readonly problem: string | null;
  readonly fault: Fault | null;
}

/** One state of one instance: a change to its file or its read options makes another. */
interface Entry {
  readonly source: InstanceSource;
  readonly stamp: string;
  peek?: Peek;
  peeked?: Promise<void>;
  /** Why the last attempt to load it failed. */
  fault?: Fault;
}

/** After this, a list goes out as it is and the slow files follow. */
const PATIENCE_MS = 250;
const PEEK_THREADS = 2;

const faultOf = (error: unknown) =>
  (error instanceof UserError ? error : new UserError(messageOf(error))).fault;

/** Its message points to the dialog that offers the ways out, and its fault stays as it was. */
function advised(fault: Fault): UserError {
  const error = new UserError(fault);
  error.message = adviseDialog(fault);
  return error;
}

const isLargeCampaign = async ({ source, stamp }: Entry) =>
  bytesIn(stamp) >= LARGE_BYTES && !(await isInstanceText(source));

/** Lists a project's instances with their sizes, looking again only into files that changed. */
export class InstanceCatalogue {
  private readonly entries = new Map<string, Entry>();
  /** By folder. Scanning it again would only slow the reading of its files. */
  private readonly unfinishedScans = new Map<string, JobOutput<'scanFolder'>>();
  private readonly lastScans = new Map<string, JobOutput<'scanFolder'>>();

  constructor(
    private readonly projects: ProjectStore,
    private readonly library: InstanceLibrary,
    private readonly pool: WorkerPool,
    private readonly events: Events,
  ) {}

  /** Starts the threads that a listing needs, which takes about as long as the listing itself. */
  async warmUp(): Promise<void> {
    await Promise.all(Array.from({ length: PEEK_THREADS }, () => this.peekInWorker([])));
  }

  async list(projectId: string) {
    const { folder } = this.projects.get(projectId);
    const earlier = this.unfinishedScans.get(folder);
    const scan = earlier ?? (await this.pool.run('scanFolder', folder));
    if (!isDeepStrictEqual(scan, this.lastScans.get(folder))) this.events.changed('campaigns.list');
    this.lastScans.set(folder, scan);
    const stamps = this.stampsByPath(projectId, scan);
    const paths = [...stamps.keys()];
    const entries = [...stamps].map(([path, stamp]) => this.entry({ projectId, path }, stamp));
    await Promise.race([this.peekAll(entries), delay(PATIENCE_MS)]);
    const finished = entries.every(({ peek }) => peek);
    if (finished) this.unfinishedScans.delete(folder);
    else this.unfinishedScans.set(folder, scan);
    // The window asks until it has every size, and then once more for a fresh scan.
    if (earlier || !finished) this.events.changed('instances.list');
    const rows = entries.map((entry, index): InstanceRow => {
      const fault = entry.peek?.fault ?? entry.fault ?? null;
      return {
        path: paths[index],
        ...describeName(entry.source.file),
        stem: this.projects.campaignName({ projectId, path: paths[index] }),
        facts: entry.peek?.facts ?? null,
        problem: fault && adviseDialog(fault),
        fault,
      };
    });
    return { rows, problems: scan.problems };
  }

  /** As in the list, without reading the instances. */
  async paths(projectId: string): Promise<string[]> {
    const scan = await this.pool.run('scanFolder', this.projects.get(projectId).folder);
    return [...this.stampsByPath(projectId, scan).keys()];
  }

  /** As `paths`, from the folder as it was last listed. */
  async recentPaths(projectId: string): Promise<string[]> {
    const scan = this.lastScans.get(this.projects.get(projectId).folder);
    return scan ? [...this.stampsByPath(projectId, scan).keys()] : this.paths(projectId);
  }

  async facts(ref: InstanceRef): Promise<InstanceFacts> {
    const entry = this.currentEntry(ref);
    const isLoaded = !entry.peek && (await isLargeCampaign(entry));
    await (isLoaded ? (entry.peeked = this.peekByLoading(entry)) : this.peekAll([entry]));
    if (entry.peek?.facts) return entry.peek.facts;
    throw advised(entry.peek?.fault ?? faultOf('It could not be read.'));
  }

  /** Loads an instance. A fault that only reading all of it finds then shows in the list too. */
  async load(ref: InstanceRef, controls?: TaskControls): Promise<LoadedInstance> {
    const entry = this.currentEntry(ref);
    const note = (fault?: Fault) => {
      if (entry.fault?.cause !== fault?.cause) this.events.changed('instances.list');
      entry.fault = fault;
    };
    try {
      const loaded = await this.library.load(ref, controls);
      note(undefined);
      // Otherwise a solve would first read a large table again, only to learn its size.
      entry.peek ??= { facts: summarise(loaded.instance), fault: null };
      entry.peeked ??= Promise.resolve();
      return loaded;
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      note(faultOf(error));
      throw error instanceof UserError ? advised(error.fault) : error;
    }
  }

  /** What the scan found, and what the user has opened by itself. */
  private stampsByPath(projectId: string, { found }: JobOutput<'scanFolder'>) {
    const { folder } = this.projects.get(projectId);
    const stamps = new Map(
      found.map(({ file, stamp }) => [pathWithin(folder, file) ?? '.', stamp]),
    );
    for (const path of this.projects.knownPaths(projectId)) {
      const { file } = this.library.source({ projectId, path });
      if (existsSync(file)) stamps.set(path, stampOf(file));
    }
    return new Map(
      [...stamps].filter(([path]) => !this.projects.campaign({ projectId, path }).removed),
    );
  }

  private currentEntry(ref: InstanceRef): Entry {
    return this.entry(ref, stampOf(this.library.source(ref).file));
  }

  private entry(ref: InstanceRef, stamp: string | null): Entry {
    const source = this.library.source(ref);
    const key = JSON.stringify([source, stamp]);
    const entry = this.entries.get(key) ?? { source, stamp: stamp ?? '0' };
    this.entries.set(key, entry);
    return entry;
  }

  private async peekAll(entries: Entry[]): Promise<void> {
    const unread = entries.filter((entry) => !entry.peeked);
    unread.sort((a, b) => bytesIn(a.stamp) - bytesIn(b.stamp));
    for (let thread = 0; thread < Math.min(PEEK_THREADS, unread.length); thread++) {
      const share = unread.filter((_, index) => index % PEEK_THREADS === thread);
      const peeked = this.peekEach(share);
      for (const entry of share) entry.peeked = peeked;
    }
    await Promise.all(entries.map((entry) => entry.peek ?? entry.peeked));
  }

  private async peekEach(entries: Entry[]): Promise<void> {
    const areLarge = await Promise.all(entries.map(isLargeCampaign));
    await this.peekInWorker(entries.filter((_, at) => !areLarge[at]));
    for (const entry of entries) if (!entry.peek) await this.peekByLoading(entry);
  }

  /** Its size takes a whole reading to tell, which a solve can then use. */
  private async peekByLoading(entry: Entry): Promise<void> {
    const controls = { signal: new AbortController().signal, onProgress() {} };
    entry.peek = await this.library.loadSource(entry.source, controls).then(
      ({ instance }) => ({ facts: summarise(instance), fault: null }),
      (error) => ({ facts: null, fault: faultOf(error) }),
    );
  }

  private async peekInWorker(entries: Entry[]): Promise<void> {
    const sources = entries.map(({ source }) => source);
    try {
      await this.pool.run('peekInstances', sources, {
        onUpdate: ({ index, peek }) => {
          entries[index].peek = peek;
        },
      });
    } catch (error) {
      for (const entry of entries) entry.peek ??= { facts: null, fault: faultOf(error) };
    }
  }
}

import { basename } from 'node:path';
import { bytesIn, stampOf } from '../../formats/fingerprint';
import type { ReadOptions } from '../../formats/read-options';
import { UserError } from '../../model/errors';
import type { InstanceSource } from '../../threads/jobs/instances';
import { asStored, isInstanceText, type InstanceLibrary } from '../instances/instance-library';
import { unlessRefused } from '../instances/reading-advice';
import type { InstanceRef, KeptList, KeptOptOuts, Watched } from '../storage/project';
import type { ProjectStore } from '../storage/project-store';
import type { SnapshotStore } from '../storage/snapshot-store';
import type { Trash, Undo } from '../storage/trash';
import type { Tasks } from '../tasks';
import { digestOf } from '../digest';
import { isForeign, listsFor } from './terms';

interface Parts {
  readonly projects: ProjectStore;
  readonly instances: InstanceLibrary;
  readonly snapshots: SnapshotStore;
  readonly tasks: Tasks;
  readonly trash: Trash;
}

export type Copy = Pick<KeptList, 'id' | 'name' | 'entries'>;

/** A project's opt-outs. Every list that it has seen is copied, and holds until the user removes it. */
export class OptOuts {
  private lastLook: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: Parts) {}

  /** The latest comes first. A list that several months had stands once. */
  list(projectId: string) {
    const { lists, allowed } = this.kept(projectId);
    const active = lists.filter(({ removed }) => !removed);
    const distinct = active.filter(({ id }, at) => active.findIndex((it) => it.id === id) === at);
    const named = distinct.reverse().map((list) => ({
      ...list,
      foundIn:
        list.campaign && this.parts.projects.campaignName({ projectId, path: list.campaign }),
    }));
    return { lists: named, allowed };
  }

  /** What applies some of the project's lists to a campaign that goes out on `date`. */
  inForce(ref: InstanceRef, date: string, isWanted: (id: string) => boolean) {
    const { projects, snapshots } = this.parts;
    const project = projects.file(ref.projectId);
    const { allowed, answers } = project.optOuts;
    const lists = listsFor(project, ref.path).filter(({ id }) => isWanted(id));
    return {
      folder: snapshots.folder(ref.projectId),
      lists: lists.map(({ id, name, addedAt }) => ({
        ...{ id, name, isForeign: isForeign(project, id, ref.path) },
        except: allowed.flatMap(({ client, at }) => (at >= addedAt ? client : [])),
      })),
      options: {
        answers: { ...answers, ...projects.readOptions(ref).answers },
        campaignDate: date,
      },
    };
  }

  /** Copies a file's lists, which do not hold until they are added. */
  copy(projectId: string, source: InstanceSource, isCampaign: boolean): Promise<Copy[]> {
    const { tasks, snapshots } = this.parts;
    const copying = { ...source, isCampaign, folder: snapshots.folder(projectId) };
    const label = `Reading the opt-outs of ${basename(source.file)}`;
    return tasks.job(label, 'copyOptOuts', copying, bytesIn(stampOf(source.file) ?? '0'));
  }

  /** Gives those that the project did not hold. The file is read again whenever it has changed. */
  async add(projectId: string, watched: Watched, copies: Copy[]): Promise<Copy[]> {
    const isHeld = ({ id }: Copy) =>
      this.kept(projectId).lists.some((it) => it.id === id && !it.removed && it.campaign === null);
    const fresh = copies.filter((copy) => !isHeld(copy));
    await this.edit(projectId, ({ lists, answers }) => ({
      lists: [...lists, ...fresh.map((it) => ({ ...it, addedAt: Date.now(), campaign: null }))],
      answers: { ...answers, ...watched.readOptions.answers },
    }));
    await this.watch(projectId, watched);
    return fresh;
  }

  /** Of a campaign, only the latest original is watched. */
  watch(projectId: string, place: Watched): Promise<void> {
    const isReplaced = ({ file, campaign }: Watched) =>
      place.campaign === null ? campaign === null && file === place.file : campaign !== null;
    return this.edit(projectId, ({ watched }) => ({
      watched: [...watched.filter((it) => !isReplaced(it)), place],
    }));
  }

  async remove(projectId: string, id: string): Promise<Undo> {
    const before = this.kept(projectId);
    const removed = before.lists.filter((it) => it.id === id && !it.removed);
    if (removed.length === 0) throw new UserError('The project has no such list of opt-outs.');
    const unwatched = before.watched.filter(
      ({ file, campaign }) => campaign === null && basename(file) === removed[0].name,
    );
    const mark = (isRemoved: boolean) => (lists: KeptList[]) =>
      lists.map((it) =>
        removed.some((one) => one.id === it.id && one.addedAt === it.addedAt)
          ? { ...it, removed: isRemoved }
          : it,
      );
    await this.edit(projectId, ({ lists, watched }) => ({
      lists: mark(true)(lists),
      watched: watched.filter((it) => !unwatched.includes(it)),
    }));
    return this.parts.trash.undoBy(() =>
      this.edit(projectId, ({ lists, watched }) => ({
        lists: mark(false)(lists),
        watched: [...watched, ...unwatched],
      })),
    );
  }

  /** Takes clients off the lists that the project holds now. A later list puts them on again. */
  async allow(projectId: string, clients: readonly string[]): Promise<Undo> {
    const added = clients.map((client) => ({ client, at: Date.now() }));
    await this.edit(projectId, ({ allowed }) => ({ allowed: [...allowed, ...added] }));
    return this.parts.trash.undoBy(() =>
      this.edit(projectId, ({ allowed }) => ({
        allowed: allowed.filter((it) => !added.includes(it)),
      })),
    );
  }

  answer(projectId: string, more: NonNullable<ReadOptions['answers']>): Promise<void> {
    return this.edit(projectId, ({ answers }) => ({ answers: { ...answers, ...more } }));
  }

  /**
   * Copies what is new in the campaign's files, in those of the month before, and in the files that
   * lists were added from. One that cannot be read is refused, since it may name anyone.
   */
  catchUp(ref: InstanceRef, { withOwn = true } = {}): Promise<void> {
    const look = this.lastLook.then(async () => {
      const own = this.ownerOfFile(ref);
      for (const path of this.monthsToLookAt(ref).filter((it) => it !== own)) {
        await this.copyFromCampaign({ ...ref, path }, false).catch(refusalAbout(path));
      }
      // The folder of a month that is over may hold the next one's scores by now.
      const { campaigns } = this.parts.projects.file(ref.projectId);
      const isOver = Object.values(campaigns).some((it) => it.follows === own && !it.removed);
      if (withOwn)
        await this.copyFromCampaign({ ...ref, path: own }, !isOver).catch(refusalAbout(own));
      for (const place of this.kept(ref.projectId).watched) {
        await this.copyIfChanged(ref.projectId, place).catch(refusalAbout(place.file));
      }
    });
    this.lastLook = Promise.allSettled([look]);
    return look;
  }

  /** The campaign itself, or the latest month whose scores have overwritten its own. */
  private ownerOfFile({ projectId, path }: InstanceRef): string {
    const { projects } = this.parts;
    const { overwrote: original = path } = projects.campaign({ projectId, path });
    const later = Object.entries(projects.file(projectId).campaigns)
      .filter(([, { overwrote, removed }]) => overwrote === original && !removed)
      .sort(([, a], [, b]) => (a.monthSince ?? 0) - (b.monthSince ?? 0));
    return later.at(-1)?.[0] ?? path;
  }

  /** The month before, and those that an earlier release left. */
  private monthsToLookAt(ref: InstanceRef): string[] {
    const { campaigns } = this.parts.projects.file(ref.projectId);
    const before = this.parts.projects.campaign(ref).follows;
    return Object.keys(campaigns).filter((path) => {
      const { monthSince, optOutsRead, removed } = campaigns[path];
      const isDue = path === before || (monthSince !== undefined && !optOutsRead);
      return isDue && !removed && this.ownerOfFile({ ...ref, path }) === path;
    });
  }

  /** Only a whole reading accounts for every file, such as a new one that may be a list. */
  private async copyFromCampaign(ref: InstanceRef, isReadWhole: boolean): Promise<void> {
    const { projects, instances } = this.parts;
    const source = instances.source(ref);
    const [stamp, last] = [stampOf(source.file), projects.campaign(ref).optOutsRead];
    const reading = digestOf(asStored(source.readOptions));
    if (stamp === null || (last?.stamp === stamp && last.reading === reading)) return;
    if (await isInstanceText(source)) return;
    if (isReadWhole) await instances.loadSource(source);
    if (last?.reading === reading && (await instances.isUnchanged(source, last))) {
      return projects.editCampaign(ref, { optOutsRead: { ...last, stamp } });
    }

    const copies = await this.copy(ref.projectId, source, true);
    const [hash, lists] = [await instances.hash(source, stamp), copies.map(({ id }) => id)];
    // The user has corrected what the same files mean, which takes back what they were taken for.
    const isCorrected = last?.stamp === stamp;
    const misread = isCorrected ? last.lists.filter((id) => !lists.includes(id)) : [];
    await this.take(ref.projectId, ref.path, copies, source.readOptions, misread);
    await projects.editCampaign(ref, { optOutsRead: { stamp, hash, reading, lists } });
  }

  private async copyIfChanged(projectId: string, place: Watched): Promise<void> {
    const { file, campaign } = place;
    const stamp = stampOf(file);
    if (stamp === null || stamp === place.stamp) return;
    const { readOptions } =
      campaign === null ? place : this.parts.instances.source({ projectId, path: campaign });
    if (campaign !== null) await this.parts.instances.loadSource({ file, readOptions });
    const copies = await this.copy(projectId, { file, readOptions }, campaign !== null);
    await this.take(projectId, campaign, copies, readOptions);
    await this.watch(projectId, { ...place, stamp });
  }

  private take(
    projectId: string,
    campaign: string | null,
    copies: Copy[],
    readOptions: ReadOptions,
    misread: string[] = [],
  ): Promise<void> {
    return this.edit(projectId, ({ lists, answers }) => {
      const isOwn = (list: KeptList) => list.campaign === campaign;
      const fresh = copies.filter(({ id }) => !lists.some((it) => isOwn(it) && it.id === id));
      return {
        lists: [
          ...lists.filter((it) => !(isOwn(it) && misread.includes(it.id))),
          ...fresh.map((copy) => ({ ...copy, addedAt: Date.now(), campaign })),
        ],
        answers: { ...answers, ...readOptions.answers },
      };
    });
  }

  private kept(projectId: string): KeptOptOuts {
    return this.parts.projects.file(projectId).optOuts;
  }

  private edit(projectId: string, change: (kept: KeptOptOuts) => Partial<KeptOptOuts>) {
    return this.parts.projects.edit(projectId, ({ optOuts }) => ({
      optOuts: { ...optOuts, ...change(optOuts) },
    }));
  }
}

function refusalAbout(source: string) {
  return (error: unknown): never => {
    const { fault } = unlessRefused(error);
    const why = `Until that is settled, nobody can tell who has opted out in ${source}.`;
    throw new UserError({ ...fault, cause: `${fault.cause} ${why}` });
  };
}

import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Fault } from '../model/errors';
import type { Watch } from '../model/watch';
import {
  holdsOnlyParts,
  isHidden,
  mayBeList,
  mayBeTable,
  naturalOrder,
  FolderReader,
  tablesOf,
  understand,
  type Layout,
  hasRole,
  readCampaign,
  givesReturns,
  isMailingList,
  tableRoleOf,
  isExport,
  withSource,
  WORKBOOK_NAME,
} from './campaign';
import { sniff } from './file-kind';
import { unreadable } from './input/problems';
import type { ReadOptions } from './read-options';
import { summarise, type InstanceSummary } from './summary';
import { isArchive } from './tables/entries';
import { peekInstanceText } from './text/peek';
import { readInstanceText } from './text/read';
import { withWorkbook } from './xlsx/read';

export type { InstanceSummary };

export interface Scan {
  /** Files, and folders that hold a CSV campaign. Damaged ones are listed too. */
  readonly instances: string[];
  /** What could not be looked into. */
  readonly problems: { path: string; message: string; fault: Fault }[];
}

const FILES_AT_ONCE = 16;

/** Searches folders by content, in natural order. A file named in `paths` is always listed. */
export async function findInstances(paths: string[]): Promise<Scan> {
  const scanner = new Scanner();
  for (const path of paths) await scanner.visitNamed(path);
  return scanner.scan;
}

/** Cheap for instance text, of which it reads only the two ends. A campaign is read whole. */
export function peekInstance(
  path: string,
  options: Watch & ReadOptions = {},
): Promise<InstanceSummary> {
  return withSource(path, options, {
    text: async (head) =>
      (await peekInstanceText(path, head, options)) ??
      summarise(await readInstanceText(path, options)),
    campaign: async (layout) => summarise(await readCampaign(path, layout, options)),
  });
}

class Scanner {
  readonly scan: Scan = { instances: [], problems: [] };
  /** By real path, so that links neither loop nor list anything twice. */
  private readonly visited = new Set<string>();
  private readonly listed = new Set<string>();

  async visitNamed(path: string): Promise<void> {
    await this.attempt(path, async () => {
      if ((await stat(path)).isDirectory()) return this.visitFolder(path, true);
      const whole = await campaignOf(path).catch(() => path);
      this.list(whole, await realpath(whole));
    });
  }

  private async visitFolder(folder: string, isNamed = false): Promise<void> {
    const real = await realpath(folder);
    if (this.visited.has(real)) return;
    this.visited.add(real);
    const names = (await readdir(folder)).filter((name) => !isHidden(name)).sort(naturalOrder);
    if (holdsOnlyParts(basename(folder), names)) {
      const whole = await campaignOf(folder, true).catch(() => folder);
      if (isNamed || whole !== folder) this.list(whole, await realpath(whole));
      return;
    }
    if (names.some((name) => mayBeTable(name) || tableRoleOf(name))) {
      await this.attempt(folder, async () => {
        const markUsed = (name: string) => this.visited.add(join(real, name));
        for (const path of await campaignsIn(folder, markUsed))
          this.list(path, await realpath(path));
      });
    }
    // What is wrong with a table of a campaign is for that campaign's row to say.
    const isOwn = (path: string) =>
      this.listed.has(real) && (mayBeTable(basename(path)) || mayBeList(basename(path)));
    for (let from = 0; from < names.length; from += FILES_AT_ONCE) {
      const paths = names.slice(from, from + FILES_AT_ONCE).map((name) => join(folder, name));
      const entries = await Promise.allSettled(paths.map(examine));
      for (const [index, entry] of entries.entries()) {
        const path = paths[index];
        if (entry.status === 'rejected') {
          if (!isOwn(path)) this.report(path, entry.reason);
        } else if (entry.value === 'folder') await this.attempt(path, () => this.visitFolder(path));
        else if (entry.value) this.list(path, entry.value.real);
      }
    }
  }

  private list(path: string, real: string): void {
    if (!this.listed.has(real)) this.scan.instances.push(path);
    this.listed.add(real);
  }

  private attempt(path: string, visit: () => Promise<void>): Promise<void> {
    return visit().catch((error) => this.report(path, error));
  }

  private report(path: string, error: unknown): void {
    const { message, fault } = unreadable(path, error);
    const { problems } = this.scan;
    if (!problems.some((known) => known.message === message))
      problems.push({ path, message, fault });
  }
}

/** A folder to enter, an instance with its real path, or null for anything else. */
async function examine(path: string): Promise<'folder' | { real: string } | null> {
  const stats = await stat(path).catch((error) => {
    if (error.code !== 'ELOOP') throw error;
  });
  if (stats?.isDirectory()) return 'folder';
  return stats?.isFile() && (await isInstanceFile(path)) ? { real: await realpath(path) } : null;
}

async function isInstanceFile(path: string): Promise<boolean> {
  const { kind } = await sniff(path);
  if (kind === 'instance-text') return true;
  if (kind === 'zip' && (await isArchive(path))) return false;
  if (kind !== 'zip') return WORKBOOK_NAME.test(path) && kind === 'old-office';
  // A workbook that cannot be opened may well be a campaign, and its row will give the reason.
  return withWorkbook(
    path,
    async (workbook) =>
      !isExport(workbook) && isCampaign(await understand({ tables: await workbook.openTables() })),
  ).catch(() => WORKBOOK_NAME.test(path));
}

/** Complete or not: a campaign that lacks a table or a column should say so, not vanish. */
function isCampaign(layout: Layout): boolean {
  const clients = tablesOf(layout, 'clients');
  if (layout.products) return clients.length > 0;
  const hasTerms = layout.tables.some(({ role }) => role === 'settings' || role === 'rules');
  const isNamed = ({ name }: { name: string }) => tableRoleOf(name) === 'clients';
  return clients.some((it) => {
    if (isMailingList(it) && !isNamed(it.table)) return false;
    if (givesReturns(it)) return isNamed(it.table) || hasRole(it, 'client');
    return isNamed(it.table) && (hasRole(it, 'contactLimit') || hasTerms);
  });
}

const contentsOf = (folder: string) =>
  new FolderReader().readFolder(folder, undefined, { withStrays: false });

/** The folder itself or, where several files give returns for the same products, each of those. */
async function campaignsIn(folder: string, onUsed?: (table: string) => void): Promise<string[]> {
  // A campaign with a table that cannot be opened is listed, and its row gives the reason.
  const contents = await contentsOf(folder).catch(async (error) => {
    const names = await readdir(folder);
    if (names.some((name) => mayBeTable(name) && tableRoleOf(name) === 'clients')) return null;
    if (names.some(mayBeTable)) throw error;
    return { tables: [] };
  });
  if (!contents) return [folder];
  const layout = await understand(contents);
  if (!isCampaign(layout)) return [];
  const pathOf = ({ name }: { name: string }) => join(folder, name);
  const setAside = (why: string) =>
    layout.tables
      .filter(({ role, aside }) => role !== 'products' && aside === why)
      .map(({ table }) => table);
  const rivals = setAside('rival');
  const used = layout.tables.filter(({ role }) => role !== 'ignored').map(({ table }) => table);
  for (const { name } of used) onUsed?.(name);
  // A lone file of scores goes by its own name, which stays when next month's is saved beside it.
  const isLone =
    used.length === Math.max(1, rivals.length) && used.every((it) => it.files?.[0] === pathOf(it));
  if (isLone) return [...used, ...setAside('other-scores')].map(pathOf).sort(naturalOrder);
  return rivals.length > 0 ? rivals.map(pathOf) : [folder];
}

/** The folder, for a table of the folder's one campaign. Otherwise the table's own path. */
async function campaignOf(path: string, isParts = false): Promise<string> {
  if (!isParts && !mayBeTable(basename(path))) return path;
  const folder = dirname(path);
  const layout = await understand(await contentsOf(folder));
  const used = layout.tables.filter(({ role }) => role !== 'ignored');
  const isPart = used.some(
    ({ table }) => table.name === basename(path) || table.files?.includes(path),
  );
  return isPart && (await campaignsIn(folder))[0] === folder ? folder : path;
}

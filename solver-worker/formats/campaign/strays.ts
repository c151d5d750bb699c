// Searches subfolders, archives and files of other types for opt-outs. Each is opened, set aside by the
// user, or plainly no list. One that could be a list, and cannot be read, is refused.
import { realpath } from 'node:fs/promises';
import { dirname, parse, sep } from 'node:path';
import { CancelledError, UserError } from '../../model/errors';
import type { Watch } from '../../model/watch';
import { sniff } from '../file-kind';
import { leaveUnused, problemAt } from '../input/problems';
import type { ReadOptions } from '../read-options';
import { listEntries, type Entry } from '../tables/entries';
import { shardOf, withoutTableType } from '../tables/file-names';
import { openTables } from '../tables/open-table';
import { isPartFile, openParts } from '../tables/parts';
import type { Table } from '../tables/table';
import { openWorkbook, type Workbook } from '../xlsx/read';
import { holdsCampaign, holdsOnlyParts, isPartition, WORKBOOK_NAME } from './file-roles';
import { emptiness, withWayOut } from './problems';
import { Unused } from './unused';
import {
  isNamedAsList,
  isNamedAsOrdinary,
  isNamedAsPeople,
  isNamedAsTable,
  mayBeNamedAsList,
  ruleRolesOf,
} from './words/tables';

/** A folder may hold any amount. Past this, what could be a list is refused unless it is named as one. */
export const MOST_STRAYS = 2000;
const DEEPEST = 16;
const NEVER_DATA =
  /\.(png|jpe?g|gif|svg|webp|ico|mp[34]|mov|css|[cm]?[jt]sx?|py|ipynb|r|sql|sh|bat|ps1|exe|dll|lnk|url|offerplan|lp|mps)$|^node_modules$/i;
const PROSE = /\.(log|md)$/i;
const DOCUMENT = /\.(pdf|docx?|pptx?|odt|rtf|html?|eml|msg)$/i;
/** Tables and archives that we cannot open. */
const UNREADABLE_DATA =
  /\.(xlsb?|ods|numbers|xml|ya?ml|toml|ini|7z|rar|tar|tgz|bz2|xz|zst|avro|orc|feather|arrow|sav|dta|sas7bdat|rds|db|sqlite|mdb|accdb|gpg|pgp|enc|bin)$/i;

/** An exported run lists its products and offers too, and would pass for a campaign. */
export function isExport({ sheetNames }: Workbook): boolean {
  const [first, ...others] = sheetNames;
  return first === 'Summary' && others.includes('Offers') && !others.includes('Clients');
}

export const renamed = (table: Table, name: string): Table => ({
  ...table,
  name,
  get notes() {
    return table.notes;
  },
});

interface Within {
  /** The user has said that it holds lists, whatever its name. */
  readonly isList?: boolean;
  /** It is part of another campaign. */
  readonly isForeign?: boolean;
  /** It shares a folder such as Downloads with the campaign, and may have nothing to do with it. */
  readonly isNeighbour?: boolean;
}

/** A link to a folder that it lies in. */
const leadsBack = ({ path }: Entry) =>
  Promise.all([realpath(dirname(path)), realpath(path)]).then(
    ([parent, own]) => (parent + sep).startsWith(own + sep),
    () => false,
  );

/** A list of numeric IDs may pass for instance text too, but has one number to a line. */
const isBenchmark = async ({ name, path }: Entry) =>
  /\.txt$/i.test(name) &&
  !mayBeNamedAsList(name) &&
  sniff(path).then(
    ({ kind, head }) => kind === 'instance-text' && /^\s*\d+\s+\d+\s+[\d.]+\s*$/.test(head[0]),
    () => false,
  );

export class StraySearch {
  readonly unopened = {
    chosen: [] as string[],
    unreadable: [] as string[],
    unsearched: [] as string[],
  };
  private opened = 0;

  constructor(
    private readonly options: Watch & ReadOptions,
    private readonly unused: Unused,
    private readonly onTable: (table: Table, isForeign: boolean) => void,
  ) {}

  /** `name` is its path from the campaign's folder. */
  async add(entry: Entry, name = entry.name, within: Within = {}): Promise<void> {
    if (this.options.stopRequested?.()) throw new CancelledError();
    const isList = within.isList ?? isNamedAsList(name);
    if (!this.isWorthOpening(entry, name, isList, within)) return;
    if (!isList && !(await this.hasRoomFor(entry, name, within))) return;
    if (/^[^/]*\.(xls[xmb]?|ods)$/i.test(name) && ruleRolesOf(name).length > 0 && !isList) {
      const cause = 'this looks like rules for the campaign in its folder. Save it there as CSV.';
      throw problemAt(entry.path, cause, leaveUnused(name));
    }
    const isData =
      withoutTableType(entry.name) !== entry.name ||
      UNREADABLE_DATA.test(name) ||
      WORKBOOK_NAME.test(name);
    const isOfPeople =
      isData && (isNamedAsPeople(entry.name) || /\.zip$|export|list/i.test(entry.name));
    const isSuspect = (mayBeNamedAsList(name) || isOfPeople) && !isNamedAsOrdinary(entry.name);
    const couldBeList = !within.isForeign && (isList || isSuspect);
    try {
      if (entry.isFolder) await this.addFolder(entry, name, within, isList && couldBeList);
      else await this.addFile(entry, name, within, couldBeList);
      const isMissed =
        isData && !isList && !entry.isFolder && !WORKBOOK_NAME.test(name) && !name.includes('/');
      if (isMissed && isNamedAsTable(parse(name).name)) this.unopened.unreadable.push(name);
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
      const isOfMember = error.fault.remedies.some(({ kind }) => kind === 'leave-unused');
      if (couldBeList || isOfMember) throw withWayOut(error, name);
      if (isData && !within.isForeign) this.unopened.unreadable.push(name);
    }
  }

  private isWorthOpening(
    entry: Entry,
    name: string,
    isList: boolean,
    { isForeign }: Within,
  ): boolean {
    const passOver = (names: string[]) => void (isForeign || names.push(name));
    const isText = DOCUMENT.test(name) || PROSE.test(name);
    if (!isList && (isText || NEVER_DATA.test(entry.name) || (isForeign && !entry.isFolder)))
      return false;
    if (this.unused.hasTable(name)) passOver(this.unopened.chosen);
    else if (NEVER_DATA.test(entry.name) || (DOCUMENT.test(name) && isNamedAsOrdinary(entry.name)))
      passOver(this.unopened.unreadable);
    else return true;
    return false;
  }

  private async hasRoomFor(entry: Entry, name: string, { isForeign }: Within): Promise<boolean> {
    if (await (entry.isFolder ? leadsBack(entry) : isBenchmark(entry))) return false;
    const steps = name.split('/');
    if (steps.length <= DEEPEST && this.opened++ < MOST_STRAYS) return true;
    if (isForeign) return false;
    throw problemAt(
      entry.path,
      'this may list people who must not be contacted, but the folder holds too much to search it all. Give the campaign and its lists a folder of their own.',
      leaveUnused(steps[0]),
    );
  }

  private async addFolder(
    entry: Entry,
    name: string,
    within: Within,
    isList: boolean,
  ): Promise<void> {
    const entries = await listEntries(entry.path);
    const names = entries.map((it) => it.name);
    // Only the first of Spark's parts may have a header.
    const isSparks =
      holdsOnlyParts(entry.name, names) && names.some((it) => isPartFile(it) || isPartition(it));
    const parts = isSparks ? await openParts(entry.path, this.options) : null;
    if (isList && (isSparks ? !parts : entries.length === 0)) throw emptiness(entry.path, name);
    if (parts) this.onTable(renamed(parts, name), !!within.isForeign || !!within.isNeighbour);
    const isForeign = within.isForeign || (!isList && holdsCampaign(names));
    // A job writes an empty file for each worker that had no rows.
    const isIdle = (it: Entry) =>
      it.size === 0 && shardOf(it.name)?.isCertain && entries.some(({ size }) => size > 0);
    for (const member of isSparks ? [] : entries.filter((it) => !isIdle(it)))
      await this.add(member, `${name}/${member.name}`, { ...within, isForeign });
  }

  private async addFile(
    { path }: Entry,
    name: string,
    within: Within,
    couldBeList: boolean,
  ): Promise<void> {
    if (UNREADABLE_DATA.test(name) || DOCUMENT.test(name)) {
      const cause =
        'this may list people who must not be contacted, but Offerplan cannot read its kind.';
      throw problemAt(path, `${cause} Save it as CSV.`);
    }
    const isWorkbook = WORKBOOK_NAME.test(name);
    const workbook = isWorkbook && (await openWorkbook(path));
    if (workbook && isExport(workbook)) return;
    const isCampaign =
      workbook && !couldBeList && holdsCampaign(workbook.sheetNames.map((it) => `${it}.csv`));
    if (isCampaign && within.isNeighbour) return;
    const all = await openTables(path, this.options);
    const tables = all.filter(({ head }) => head.length > 0);
    if (couldBeList && all.length > 0 && tables.length === 0) throw emptiness(path, name);
    for (const table of tables)
      this.onTable(
        renamed(table, isWorkbook || all.length > 1 ? `${name}/${table.name}` : name),
        !!within.isForeign || !!within.isNeighbour || isCampaign,
      );
  }
}

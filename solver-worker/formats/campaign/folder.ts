// Opens what a campaign's folder holds. Each file, subfolder and archive is opened, set aside by the
// user, or plainly no list of opt-outs. One that could be a list, and cannot be read, is refused.
import { basename, parse } from 'node:path';
import { CancelledError, UserError } from '../../model/errors';
import type { Watch } from '../../model/watch';
import { isNumeric, textOf } from '../input/cell';
import { leaveUnused, problemAt } from '../input/problems';
import type { ReadOptions } from '../read-options';
import { listEntries, type Entry } from '../tables/entries';
import { shardOf, withoutTableType } from '../tables/file-names';
import { openTableFile, openTables } from '../tables/open-table';
import { groupShards, isPartFile, joinParts, openParts, type ShardSet } from '../tables/parts';
import type { Table } from '../tables/table';
import { openWorkbook, type Workbook } from '../xlsx/read';
import {
  holdsCampaign,
  holdsOnlyParts,
  isPartition,
  isPlainTableName,
  mayBeTable,
  WORKBOOK_NAME,
} from './file-roles';
import { emptiness, quotedList } from './problems';
import { Unused } from './unused';
import {
  isNamedAsList,
  isNamedAsOrdinary,
  isNamedAsPeople,
  isNamedAsScores,
  isNamedAsTable,
  mayBeNamedAsList,
  ruleRolesOf,
  tableRoleOf,
} from './words/tables';

export interface Contents {
  readonly tables: readonly Table[];
  /** The name of the table that the user picked, which wins over others that also give returns. */
  readonly opened?: string;
  /** Those that can add only opt-outs: from subfolders, archives and files of other types. */
  readonly strays?: ReadonlySet<Table>;
  /** The strays that belong to another campaign, and count only if the user says so. */
  readonly foreign?: ReadonlySet<Table>;
  readonly notes?: readonly string[];
}

/** A folder such as Downloads may hold any amount. Past this, only what is named as a list is opened. */
const MOST_STRAYS = 300;
const MOST_FOLDERS = 300;
const DEEPEST = 8;
const UNNAMED = 'part files';
const NEVER_DATA =
  /\.(png|jpe?g|gif|svg|webp|ico|mp[34]|mov|css|[cm]?[jt]sx?|py|ipynb|r|sql|sh|bat|ps1|exe|dll|lnk|url|offerplan|lp|mps|log|md)$|^node_modules$/i;
const DOCUMENT = /\.(pdf|docx?|pptx?|odt|rtf|html?|eml|msg)$/i;
/** Tables and archives that we cannot open. */
const UNREADABLE_DATA =
  /\.(xlsb?|ods|numbers|xml|ya?ml|toml|ini|7z|rar|tar|tgz|bz2|xz|zst|avro|orc|feather|arrow|sav|dta|sas7bdat|rds|db|sqlite|mdb|accdb|gpg|pgp|enc|bin)$/i;

/** An exported run lists its products and offers too, and would pass for a campaign. */
export function isExport({ sheetNames }: Workbook): boolean {
  const [first, ...others] = sheetNames;
  return first === 'Summary' && others.includes('Offers') && !others.includes('Clients');
}

const renamed = (table: Table, name: string): Table => ({
  ...table,
  name,
  get notes() {
    return table.notes;
  },
});

export class FolderReader implements Contents {
  readonly tables: Table[] = [];
  readonly strays = new Set<Table>();
  readonly foreign = new Set<Table>();
  opened?: string;
  private readonly unopened = {
    chosen: [] as string[],
    unreadable: [] as string[],
    unsearched: [] as string[],
  };
  private readonly unused: Unused;
  private folders = 0;

  constructor(private readonly options: Watch & ReadOptions = {}) {
    const { unused = options.schema?.choices.unused ?? [], mapping = {} } = options;
    const ignored = Object.keys(mapping).filter((name) => mapping[name].role === 'ignored');
    this.unused = new Unused([...unused, ...ignored]);
  }

  get notes(): string[] {
    const { chosen, unreadable, unsearched } = this.unopened;
    const listed = (what: string, names: string[]) =>
      names.length > 0 ? `${what}: ${quotedList(names)}.` : [];
    return [
      listed('Set aside, as you chose', chosen),
      listed('Files not used, unless you save them as CSV', unreadable),
      listed('The folder holds too much to search it all for opt-outs. Not searched', unsearched),
    ].flat();
  }

  /** `picked` is a table whatever its name. A search for campaigns needs no strays. */
  async readFolder(folder: string, picked?: string, { withStrays = true } = {}): Promise<this> {
    this.opened = picked;
    let entries = await listEntries(folder);
    const isPart = ({ name }: Entry) => isPartFile(name) || isPartition(name);
    if (entries.some(isPart)) {
      const parts = await openParts(folder, this.options);
      // The folder is named after the campaign, which says nothing of what its parts hold.
      if (parts) this.tables.push(renamed(parts, UNNAMED));
      entries = entries.filter((it) => !isPart(it));
    }
    const plain = entries.filter(({ name, isFolder, size }) =>
      isFolder ? size > 0 && mayBeTable(name) : mayBeTable(name) || name === picked,
    );
    const { shards } = await groupShards(
      plain.filter(({ name }) => !isNamedAsList(name)),
      this.options,
    );
    const joined: ShardSet[] = [];
    for (const set of shards) if (await this.areShards(set)) joined.push(set);

    const others: Entry[] = [];
    for (const entry of entries) {
      const set = joined.find(({ paths }) => paths.includes(entry.path));
      if (set) await this.addShards(set, entry);
      else if (plain.includes(entry) && !hasPlainerTwin(entry, plain, picked))
        await this.addFile(entry);
      else if (!entry.isFolder || !(await this.addTableFolder(entry, plain))) others.push(entry);
    }
    for (const entry of withStrays ? others : []) await this.addStray(entry, entry.name);
    return this;
  }

  /** Beside a workbook, lists hold for it. So do rules, unless other tables there may own them. */
  async readBeside(folder: string, workbook: string): Promise<this> {
    const entries = (await listEntries(folder).catch(() => [])).filter(
      (it) => it.name !== workbook,
    );
    const isRules = ({ name }: Entry) => ruleRolesOf(parse(name).name).length > 0;
    const isAlone = entries.every(
      (it) => !mayBeTable(it.name) || isRules(it) || isNamedAsList(it.name),
    );
    for (const entry of entries) {
      const { name } = entry;
      if (isRules(entry) && isAlone && mayBeTable(name)) await this.addFile(entry);
      else if (mayBeNamedAsList(name) || (isNamedAsPeople(name) && isAlone))
        await this.addStray(entry, name);
      else if (isRules(entry) && !entry.isFolder) this.unopened.unreadable.push(name);
    }
    return this;
  }

  /** Every table in a file, archive or folder that the user says is of opt-outs. */
  async readLists(entry: Entry): Promise<this> {
    await this.addStray(entry, entry.name, { isList: true });
    return this;
  }

  /** Files that a person numbered may be versions of one table, and then start with the same offers. */
  private async areShards({ name, paths, isCertain }: ShardSet): Promise<boolean> {
    if (paths.length < 2 || paths.some((path) => this.unused.hasTable(basename(path))))
      return false;
    if (isCertain) return true;
    if (name !== '' && tableRoleOf(name) !== 'clients') return false;
    const [one, other] = await Promise.all(
      paths.slice(0, 2).map((it) => openTableFile(it, this.options)),
    );
    const keysOf = (table: Table | null) =>
      (table?.head.slice(1) ?? []).map(
        ({ cells: [first, second] }) =>
          `${textOf(first)} ${isNumeric(second) ? '' : textOf(second)}`,
      );
    return !keysOf(one).some((key) => keysOf(other).includes(key));
  }

  private async addShards({ name, paths }: ShardSet, entry: Entry): Promise<void> {
    const own = name || UNNAMED;
    if (entry.name === this.opened) this.opened = own;
    if (entry.path === paths[0])
      await this.attempt(own, async () => [await joinParts(own, paths, this.options)]);
  }

  private async addFile({ name, path }: Entry): Promise<void> {
    const [table] = await this.attempt(name, async () => {
      const opened = await openTableFile(path, this.options);
      return opened ? [opened] : [];
    });
    const isWanted =
      (isNamedAsTable(name) && tableRoleOf(name) !== 'pairs') || !isNamedAsOrdinary(name);
    if (table && isWanted && tableRoleOf(name) !== 'pairs') this.refuseIfEmpty(name, path, [table]);
  }

  /** Whether a subfolder or an archive is one of the campaign's tables, in parts. */
  private async addTableFolder({ name, path }: Entry, plain: Entry[]): Promise<boolean> {
    if (isNamedAsList(name)) return false;
    const entries = await listEntries(path).catch(() => []);
    const names = entries.map((it) => it.name);
    const hasTwin = plain.some(
      (it) =>
        withoutTableType(it.name) === withoutTableType(name) ||
        (isNamedAsScores(name) && isNamedAsScores(it.name)),
    );
    const isNamed = (isPlainTableName(name) || /\.(csv|tsv|parquet)\.zip$/i.test(name)) && !hasTwin;
    const isTable =
      isNamed &&
      names.length > 0 &&
      (names.length === 1 || (plain.length > 0 && !holdsCampaign(names)));
    if (!holdsOnlyParts(name, names) && !isTable && name !== this.opened) return false;
    const isSparks = names.some((it) => isPartFile(it) || isPartition(it));
    const isNeeded = isNamedAsTable(name) || name === this.opened;
    const open = async () => {
      const table = await openParts(path, this.options, isSparks ? 'named' : 'all');
      return table ? [table] : [];
    };
    await this.attempt(name, () => (isNeeded ? open() : open().catch(() => [])));
    return true;
  }

  /** `name` is its path from the campaign's folder. */
  private async addStray(
    entry: Entry,
    name: string,
    within: { isList?: boolean; isForeign?: boolean } = {},
  ): Promise<void> {
    if (this.options.stopRequested?.()) throw new CancelledError();
    const isList = within.isList ?? isNamedAsList(name);
    const isDocument = DOCUMENT.test(name) && (!isList || isNamedAsOrdinary(entry.name));
    const isMinor = isNamedAsOrdinary(entry.name) && !isNamedAsList(entry.name) && !within.isList;
    if (NEVER_DATA.test(entry.name) || isDocument) return;
    if (this.unused.hasTable(name)) return void this.unopened.chosen.push(name);
    if (!entry.isFolder && within.isForeign && !isList) return;
    const isFull = entry.isFolder
      ? this.folders++ >= MOST_FOLDERS || name.split('/').length > DEEPEST
      : this.strays.size >= MOST_STRAYS;
    if (isFull && !isList) return void (within.isForeign || this.unopened.unsearched.push(name));

    // What cannot be read stops the run only where it could be a list, or rules.
    const isTop = !name.includes('/');
    const isRules =
      isTop && /\.(xls[xmb]?|ods)$/i.test(name) && ruleRolesOf(name).length > 0 && !isList;
    if (isRules)
      throw problemAt(
        entry.path,
        'this looks like rules for the campaign in its folder. Save it there as CSV.',
        leaveUnused(name),
      );
    const isData =
      withoutTableType(entry.name) !== entry.name ||
      UNREADABLE_DATA.test(name) ||
      WORKBOOK_NAME.test(name);
    const isSuspect =
      mayBeNamedAsList(name) ||
      (isData && (isNamedAsPeople(entry.name) || /\.zip$|export|list/i.test(entry.name)));
    const isVital = !within.isForeign && (isList || (isSuspect && !isMinor));
    try {
      if (entry.isFolder) return await this.addStrayFolder(entry, name, within, isList && isVital);
      const tables = await this.openStray(entry, name);
      if (isVital && !isMinor) this.refuseIfEmpty(name, entry.path, tables);
      if (
        isTop &&
        isNamedAsTable(parse(name).name) &&
        !isList &&
        !WORKBOOK_NAME.test(name) &&
        isData
      )
        this.unopened.unreadable.push(name);
      const isCampaign =
        !isList &&
        tables.length > 1 &&
        holdsCampaign(tables.map((it) => `${basename(it.name)}.csv`));
      for (const table of tables.filter(({ head }) => head.length > 0)) {
        this.tables.push(table);
        this.strays.add(table);
        if (within.isForeign || isCampaign) this.foreign.add(table);
      }
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
      if (isVital || error.fault.remedies.some(({ kind }) => kind === 'leave-unused'))
        throw withWayOut(error, name);
      if (isData && !within.isForeign) this.unopened.unreadable.push(name);
    }
  }

  private async addStrayFolder(
    { name: own, path }: Entry,
    name: string,
    within: { isList?: boolean; isForeign?: boolean },
    isVital: boolean,
  ) {
    const entries = await listEntries(path);
    if (entries.length === 0 && isVital) throw emptiness(path, name);
    const names = entries.map((it) => it.name);
    if (holdsOnlyParts(own, names) && names.some((it) => isPartFile(it) || isPartition(it))) {
      // Only the first of Spark's parts may have a header.
      const parts = await openParts(path, this.options);
      if (!parts && isVital) throw emptiness(path, name);
      const table = parts && renamed(parts, name);
      if (table) this.tables.push(table);
      if (table) this.strays.add(table);
      if (table && within.isForeign) this.foreign.add(table);
      return;
    }
    const isForeign = within.isForeign || (!isVital && holdsCampaign(names));
    // A job writes an empty file for each worker that had no rows.
    const isIdle = (it: Entry) =>
      it.size === 0 && shardOf(it.name)?.isCertain && entries.some(({ size }) => size > 0);
    for (const entry of entries.filter((it) => !isIdle(it)))
      await this.addStray(entry, `${name}/${entry.name}`, { ...within, isForeign });
  }

  private async openStray({ path }: Entry, name: string): Promise<Table[]> {
    if (UNREADABLE_DATA.test(name) || DOCUMENT.test(name))
      throw problemAt(
        path,
        'this may list people who must not be contacted, but Offerplan cannot read its kind. Save it as CSV.',
      );
    const isWorkbook = WORKBOOK_NAME.test(name);
    if (isWorkbook && isExport(await openWorkbook(path))) return [];
    const tables = await openTables(path, this.options);
    return tables.map((it) =>
      renamed(it, isWorkbook || tables.length > 1 ? `${name}/${it.name}` : name),
    );
  }

  private async attempt(name: string, open: () => Promise<Table[]>): Promise<Table[]> {
    const tables = await open().catch((error: unknown) => {
      if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
      if (!this.unused.hasTable(name)) throw name === this.opened ? error : withWayOut(error, name);
      this.unopened.chosen.push(name);
      return [];
    });
    this.tables.push(...tables);
    return tables;
  }

  private refuseIfEmpty(name: string, path: string, tables: Table[]): void {
    const isEmpty = tables.length > 0 && tables.every(({ head }) => head.length === 0);
    if (isEmpty && !this.unused.hasTable(name)) throw emptiness(path, name);
  }
}

/** "offers.json" beside "offers.csv" is the same table again. */
const hasPlainerTwin = ({ name }: Entry, plain: Entry[], picked?: string) =>
  /\.(json|dat)$/i.test(name) &&
  name !== picked &&
  plain.some((it) => it.name !== name && withoutTableType(it.name) === withoutTableType(name));

function withWayOut({ fault }: UserError, name: string): UserError {
  const hasOne = fault.remedies.some(({ kind }) => kind === 'leave-unused');
  return new UserError({
    ...fault,
    remedies: [...fault.remedies, ...(hasOne ? [] : [leaveUnused(name)])],
  });
}

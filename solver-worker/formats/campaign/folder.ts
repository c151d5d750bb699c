// Opens a campaign's tables in its folder, and has all else there searched for opt-outs.
import { basename, parse } from 'node:path';
import { CancelledError, UserError } from '../../model/errors';
import type { Watch } from '../../model/watch';
import { isNumeric, textOf } from '../input/cell';
import type { ReadOptions } from '../read-options';
import { listEntries, type Entry } from '../tables/entries';
import { withoutTableType } from '../tables/file-names';
import { openTableFile } from '../tables/open-table';
import { groupShards, isPartFile, joinParts, openParts, type ShardSet } from '../tables/parts';
import type { Table } from '../tables/table';
import {
  holdsCampaign,
  holdsOnlyParts,
  isFolderOfWorkbook,
  isPartition,
  isPlainTableName,
  mayBeListBesideOthers,
  mayBeTable,
} from './file-roles';
import { emptiness, listed, withWayOut } from './problems';
import { renamed, StraySearch } from './strays';
import { Unused } from './unused';
import {
  isNamedAsList,
  isNamedAsOrdinary,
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

const UNNAMED = 'part files';

export class FolderReader implements Contents {
  readonly tables: Table[] = [];
  readonly strays = new Set<Table>();
  readonly foreign = new Set<Table>();
  opened?: string;
  private readonly search: StraySearch;
  private readonly unused: Unused;

  constructor(private readonly options: Watch & ReadOptions = {}) {
    const { unused = options.schema?.choices.unused ?? [], mapping = {} } = options;
    const ignored = Object.keys(mapping).filter((name) => mapping[name].role === 'ignored');
    this.unused = new Unused([...unused, ...ignored]);
    this.search = new StraySearch(options, this.unused, (table, isForeign) => {
      this.tables.push(table);
      this.strays.add(table);
      if (isForeign) this.foreign.add(table);
    });
  }

  get notes(): string[] {
    const { chosen, unreadable, unsearched } = this.search.unopened;
    return [
      ...listed('Set aside, as you chose', chosen),
      ...listed('Files not used, unless you save them as CSV', unreadable),
      ...listed(
        'Other folders beside the workbook, which were not searched for opt-outs',
        unsearched,
      ),
    ];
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
    for (const entry of withStrays ? others : []) await this.search.add(entry);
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
    const isOwnFolder = isFolderOfWorkbook(entries.map((it) => it.name));
    for (const entry of entries) {
      const { name } = entry;
      if (isRules(entry) && isAlone && mayBeTable(name)) await this.addFile(entry);
      else if (isRules(entry) && !mayBeNamedAsList(name))
        this.search.unopened.unreadable.push(name);
      else if (isOwnFolder || mayBeNamedAsList(name)) await this.search.add(entry);
      else if (entry.isFolder && !mayBeListBesideOthers(name))
        this.search.unopened.unsearched.push(name);
      else if (mayBeListBesideOthers(name))
        await this.search.add(entry, name, { isNeighbour: true });
    }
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
    const isOptional =
      tableRoleOf(name) === 'pairs' || (isNamedAsOrdinary(name) && !isNamedAsTable(name));
    if (table?.head.length === 0 && !isOptional && !this.unused.hasTable(name))
      throw emptiness(path, name);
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

  private async attempt(name: string, open: () => Promise<Table[]>): Promise<Table[]> {
    const tables = await open().catch((error: unknown) => {
      if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
      if (!this.unused.hasTable(name)) throw name === this.opened ? error : withWayOut(error, name);
      this.search.unopened.chosen.push(name);
      return [];
    });
    this.tables.push(...tables);
    return tables;
  }
}

/** "offers.json" beside "offers.csv" is the same table again. */
const hasPlainerTwin = ({ name }: Entry, plain: Entry[], picked?: string) =>
  /\.(json|dat)$/i.test(name) &&
  name !== picked &&
  plain.some((it) => it.name !== name && withoutTableType(it.name) === withoutTableType(name));

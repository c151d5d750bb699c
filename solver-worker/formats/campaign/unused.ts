import { withoutTableType } from '../tables/file-names';
import type { Table } from '../tables/table';
import { keyOf } from '../tables/words';

const comparable = (name: string) => keyOf(name) || name;

/** The tables, columns and settings that the user asked to leave unused. */
export class Unused {
  private readonly keys: Set<string>;

  constructor(names: readonly string[] = []) {
    this.keys = new Set(names.map(comparable));
  }

  /** With or without its file type. One in a subfolder goes by its path, or by that folder. */
  hasTable(path: string): boolean {
    const names = path.split('/').map((_, at, steps) => steps.slice(0, at + 1).join('/'));
    return names.some((name) =>
      [name, withoutTableType(name)].some((it) => this.keys.has(comparable(it))),
    );
  }

  /** A column or a setting: in any table or, as in "clients.csv: Name", in one. */
  has(table: Table, label: string): boolean {
    const owners = ['', `${table.name}: `, `${withoutTableType(table.name)}: `];
    return label !== '' && owners.some((owner) => this.keys.has(comparable(owner + label)));
  }
}

import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

type Cell = string | number;
/** Cells by their column's header. */
export type NamedRow = Readonly<Record<string, Cell | undefined>>;

const ROWS_PER_WRITE = 20_000;

/** A campaign's folder of CSV files. Rows go out in batches, as there may be tens of millions. */
export class CampaignFiles {
  private readonly unwritten = new Map<string, string[]>();

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  /** Starts a table, and gives the function that adds a row to it. */
  start(name: string, header: string): (...cells: Cell[]) => void {
    const path = join(this.folder, `${name}.csv`);
    const lines: string[] = [];
    writeFileSync(path, `${header}\n`);
    this.unwritten.set(path, lines);
    return (...cells) => {
      if (lines.push(`${cells.join(',')}\n`) === ROWS_PER_WRITE)
        appendFileSync(path, lines.splice(0).join(''));
    };
  }

  /** A whole table, with each column that some row names. */
  table(name: string, rows: readonly NamedRow[]): void {
    const headers = [...new Set(rows.flatMap((row) => Object.keys(row)))];
    const addRow = this.start(name, headers.join(','));
    for (const row of rows) addRow(...headers.map((header) => row[header] ?? ''));
  }

  settings(values: Readonly<Record<string, Cell>>): void {
    const addRow = this.start('settings', 'Setting,Value');
    for (const [setting, value] of Object.entries(values)) addRow(setting, value);
  }

  finish(): void {
    for (const [path, lines] of this.unwritten) appendFileSync(path, lines.splice(0).join(''));
  }
}

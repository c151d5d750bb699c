// What a reading assumed or left out, in sentences for the user, in order of consequence.
import { isEmpty, textOf } from '../input/cell';
import { countOf, quote } from '../input/problems';
import type { Row, Table } from '../tables/table';

export type LeftOut = 'total' | 'remark';

const MOST_SHOWN = 3;
const WORDS: Record<LeftOut, [noun: string, what: string]> = {
  total: ['row', 'totals or averages'],
  remark: ['line', 'footer or remarks'],
};

export class Notes {
  private readonly first = new Set<string>();
  private readonly sentences = new Set<string>();
  private readonly last = new Set<string>();
  private readonly rows = new Map<Table, Record<LeftOut, Map<number, string>>>();

  /** What was assumed, and so shaped the numbers. */
  add(...sentences: readonly string[]): void {
    for (const sentence of sentences) this.sentences.add(sentence);
  }

  /** Who is contacted, and what may be a rule that does not hold. Often only these are shown. */
  addFirst(...sentences: readonly string[]): void {
    for (const sentence of sentences) this.first.add(sentence);
  }

  /** What was left unused, and most likely changes nothing. */
  addLast(...sentences: readonly string[]): void {
    for (const sentence of sentences) this.last.add(sentence);
  }

  /** Whether a remark had this very text. It then no longer counts as left out. */
  takeBackRemark(table: Table, text: string): boolean {
    const remarks = this.rows.get(table)?.remark ?? new Map<number, string>();
    const [line] = [...remarks].find(([, label]) => label === text) ?? [];
    return line !== undefined && remarks.delete(line);
  }

  /** A table may be read twice, and its rows still count once. */
  leaveOut(table: Table, kind: LeftOut, { line, cells }: Row, label?: string): void {
    const rows = this.rows.get(table) ?? { total: new Map(), remark: new Map() };
    this.rows.set(table, rows);
    rows[kind].set(line, label ?? textOf(cells.find((cell) => !isEmpty(cell))));
  }

  list(): string[] {
    const leftOut = [...this.rows].flatMap(([table, kinds]) =>
      (['total', 'remark'] as const).flatMap((kind) => describe(table, kind, [...kinds[kind]])),
    );
    return [...new Set([...this.first, ...this.sentences, ...leftOut, ...this.last])];
  }
}

function describe(table: Table, kind: LeftOut, rows: [line: number, label: string][]): string[] {
  if (rows.length === 0) return [];
  const [noun, what] = WORDS[kind];
  const shown = rows.slice(0, MOST_SHOWN).map(([line, label]) => `${quote(label)} (row ${line})`);
  const list = [...shown, ...(rows.length > MOST_SHOWN ? ['…'] : [])].join(', ');
  return [`Left out of ${quote(table.name)}: ${countOf(rows.length, noun)} of ${what}, ${list}.`];
}

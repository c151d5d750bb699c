export interface TextField<Item> {
  readonly header: string;
  readonly text: (item: Item) => string;
  /** Numbers, the usual case, are aligned right. */
  readonly words?: boolean;
  /** The room to leave for rows that are not known yet. */
  readonly width?: number;
}

/** Aligned columns, which can be printed a row at a time. */
export class TextTable<Item> {
  private readonly widths: number[];

  constructor(
    private readonly fields: readonly TextField<Item>[],
    knownItems: readonly Item[] = [],
  ) {
    this.widths = fields.map(({ header, text, width = 0 }) =>
      knownItems.reduce(
        (most, item) => Math.max(most, text(item).length),
        Math.max(header.length, width),
      ),
    );
  }

  heading(): string {
    const headers = this.fields.map(({ header }) => header);
    return `${this.line(headers)}\n${this.line(this.widths.map((width) => '-'.repeat(width)))}`;
  }

  row(item: Item): string {
    return this.line(this.fields.map(({ text }) => text(item)));
  }

  private line(texts: string[]): string {
    const padded = texts.map((text, index) =>
      this.fields[index].words
        ? text.padEnd(this.widths[index])
        : text.padStart(this.widths[index]),
    );
    return padded.join('  ').trimEnd();
  }
}

export function wholeTable<Item>(fields: readonly TextField<Item>[], items: readonly Item[]) {
  const table = new TextTable(fields, items);
  return [table.heading(), ...items.map((item) => table.row(item))].join('\n');
}

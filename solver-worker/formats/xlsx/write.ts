// The streaming workbook writer. It holds one chunk of XML at a time, whatever the row count.
import { writeAtomically } from '../../files/atomic-write';
import { checkpoint, type Watch } from '../../model/watch';
import { packageParts, sheetPartName, type Tab } from './write-package';
import { pageXml, type Page } from './write-page';
import { SheetXml, type Row, type Sheet } from './write-sheet';
import { StyleSheet } from './write-styles';
import { ZipWriter } from './write-zip';

export type { Cell, Column, Row, Sheet } from './write-sheet';
export { MOST_CHARACTERS } from './write-sheet';
export type { Page, PageRow } from './write-page';
export { literalFormat, type CellFormat } from './write-styles';

/** Excel's limit, the header included. */
const ROWS_PER_SHEET = 1_048_576;
const CHUNK_LENGTH = 1 << 16;

export interface WorkbookOptions extends Watch {
  /** The rows of all sheets together, against which progress is measured. */
  readonly expectedRows?: number;
  readonly rowsPerSheet?: number;
  /** For a report: a text that no cell can hold is cut, and says so. Data is refused instead. */
  readonly shortensTexts?: boolean;
}

/**
 * Writes an .xlsx file atomically. Rows past the limit continue on "Name 2", "Name 3" and so on,
 * under the same header. A sheet is taken from `sheets` only when the one before it is written.
 */
export async function writeWorkbook(
  path: string,
  sheets: Iterable<Sheet | Page>,
  options: WorkbookOptions = {},
): Promise<void> {
  await writeAtomically(path, async (write) => {
    const workbook = new WorkbookWriter(new ZipWriter(write), options);
    for (const sheet of sheets)
      await ('grid' in sheet ? workbook.addPage(sheet) : workbook.addSheet(sheet));
    await workbook.finish();
  });
}

class WorkbookWriter {
  private readonly tabs: Tab[] = [];
  private readonly styles = new StyleSheet();
  private rowsWritten = 0;

  constructor(
    private readonly zip: ZipWriter,
    private readonly options: WorkbookOptions,
  ) {}

  async addSheet(sheet: Sheet): Promise<void> {
    const { rowsPerSheet = ROWS_PER_SHEET } = this.options;
    const batches: AsyncIterable<Iterable<Row>> | Iterable<Row>[] =
      Symbol.asyncIterator in sheet.rows ? sheet.rows : [sheet.rows];
    let pages = 1;
    let page: SheetXml | undefined;
    for await (const rows of batches) {
      page ??= this.openSheet(sheet);
      for (const row of rows) {
        if (page.rowCount === rowsPerSheet) {
          await this.closeSheet(page);
          page = this.openSheet({ ...sheet, name: `${sheet.name} ${++pages}` });
        }
        page.addRow(row);
        this.rowsWritten++;
        if (page.pendingLength >= CHUNK_LENGTH) await this.flush(page);
      }
    }
    if (page) await this.closeSheet(page);
  }

  async addPage(page: Page): Promise<void> {
    const { name, charts } = page;
    const id = this.tabs.length + 1;
    await this.addPart(`xl/${sheetPartName(id)}`, pageXml(page, this.styles));
    const drawing = charts.length > 0 ? { charts, captions: [] } : null;
    this.tabs.push({ id, name, active: true, drawing });
  }

  async finish(): Promise<void> {
    for (const [name, xml] of packageParts(this.tabs, this.styles)) await this.addPart(name, xml);
    this.zip.finish();
    checkpoint(this.options, 1);
  }

  private async addPart(name: string, xml: string): Promise<void> {
    this.zip.openEntry(name);
    await this.zip.append(xml);
    await this.zip.closeEntry();
  }

  private openSheet(sheet: Sheet): SheetXml {
    this.zip.openEntry(`xl/${sheetPartName(this.tabs.length + 1)}`);
    return new SheetXml(sheet, this.styles, this.options.shortensTexts);
  }

  private async closeSheet(page: SheetXml): Promise<void> {
    page.end();
    await this.flush(page);
    await this.zip.closeEntry();
    const { sheet, filtered, printTitles, drawing } = page;
    const id = this.tabs.length + 1;
    this.tabs.push({ id, name: sheet.name, last: sheet.lastTab, filtered, printTitles, drawing });
  }

  private async flush(page: SheetXml): Promise<void> {
    const { expectedRows } = this.options;
    checkpoint(this.options, expectedRows ? Math.min(this.rowsWritten / expectedRows, 1) : 0);
    await this.zip.append(page.takePending());
  }
}

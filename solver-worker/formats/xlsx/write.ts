// The streaming workbook writer. It holds one chunk of XML at a time, whatever the row count.
import { writeAtomically } from '../../files/atomic-write';
import { checkpoint, type Watch } from '../../model/watch';
import { packageParts, sheetPartName, type Tab } from './write-package';
import { SheetXml, type Row, type Sheet } from './write-sheet';
import { ZipWriter } from './write-zip';

export type { Cell, Column, Row, Sheet } from './write-sheet';
export type { CellFormat } from './write-styles';

/** Excel's limit, the header included. */
const ROWS_PER_SHEET = 1_048_576;
const CHUNK_LENGTH = 1 << 16;

export interface WorkbookOptions extends Watch {
  /** The rows of all sheets together, against which progress is measured. */
  readonly expectedRows?: number;
  readonly rowsPerSheet?: number;
}

/**
 * Writes an .xlsx file atomically. Rows past the limit continue on "Name 2", "Name 3" and so on,
 * under the same header. A sheet is taken from `sheets` only when the one before it is written.
 */
export async function writeWorkbook(
  path: string,
  sheets: Iterable<Sheet>,
  options: WorkbookOptions = {},
): Promise<void> {
  await writeAtomically(path, async (write) => {
    const workbook = new WorkbookWriter(new ZipWriter(write), options);
    for (const sheet of sheets) await workbook.addSheet(sheet);
    await workbook.finish();
  });
}

class WorkbookWriter {
  private readonly tabs: Tab[] = [];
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
      page ??= this.openPage(sheet);
      for (const row of rows) {
        if (page.rowCount === rowsPerSheet) {
          await this.closePage(page);
          page = this.openPage({ ...sheet, name: `${sheet.name} ${++pages}` });
        }
        page.addRow(row);
        this.rowsWritten++;
        if (page.pendingLength >= CHUNK_LENGTH) await this.flush(page);
      }
    }
    if (page) await this.closePage(page);
  }

  async finish(): Promise<void> {
    for (const [name, xml] of packageParts(this.tabs)) {
      this.zip.openEntry(name);
      await this.zip.append(xml);
      await this.zip.closeEntry();
    }
    this.zip.finish();
    checkpoint(this.options, 1);
  }

  private openPage(sheet: Sheet): SheetXml {
    this.zip.openEntry(`xl/${sheetPartName(this.tabs.length + 1)}`);
    return new SheetXml(sheet);
  }

  private async closePage(page: SheetXml): Promise<void> {
    page.end();
    await this.flush(page);
    await this.zip.closeEntry();
    const { name, lastTab = false } = page.sheet;
    this.tabs.push({ id: this.tabs.length + 1, name, last: lastTab, filtered: page.filtered });
  }

  private async flush(page: SheetXml): Promise<void> {
    const { expectedRows } = this.options;
    checkpoint(this.options, expectedRows ? Math.min(this.rowsWritten / expectedRows, 1) : 0);
    await this.zip.append(page.takePending());
  }
}

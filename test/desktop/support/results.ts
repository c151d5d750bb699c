import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ExcelJS from 'exceljs';

/**
 * Small enough to solve by hand. The best plan earns 27: Card to the two best clients that its
 * budget allows (9 + 7 − 1), and Loan to two others (8 + 6 − 2). Fund cannot afford its minimum,
 * Bond is a cannibal of Card, and Gold would lose money.
 */
const TABLES = {
  'clients.csv': [
    'Client ID,Contact limit,Return Card,Return Loan,Return Fund,Return Bond,Return <i>Gold',
    '00700,1,10,2,3,2,2',
    '=SUM(A1),1,8,,3,2,2',
    '<b>,1,2,9,3,2,2',
    'C-4,2,4,7,3,2,2',
    'C-5,1,0.5,0.5,3,2,2',
  ],
  'products.csv': [
    'Product,Cost per offer,Budget,Minimum offers,Fixed cost',
    'Card,1,2,1,1',
    'Loan,1,10,1,2',
    'Fund,1,2,3,0',
    'Bond,1,10,1,0',
    '<i>Gold,1,10,1,9',
  ],
  'pairs.csv': ['First product,Second product', 'Card,Bond'],
  'settings.csv': ['Setting,Value', 'Hurdle rate,10%'],
};

/** Opens a project with that campaign, as `spring`, and solves it. Gives the campaign's folder. */
export async function solveSpring(app, scratch) {
  const folder = join(scratch, 'campaigns', 'spring');
  mkdirSync(folder, { recursive: true });
  for (const [name, lines] of Object.entries(TABLES)) {
    writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  }
  await app.openFolder(join(scratch, 'campaigns'));
  await app.solve('spring');
  await app.page.getByText('Clients reached').waitFor();
  return folder;
}

export const showTab = (app, name) => app.page.getByRole('tab', { name }).click();

/** The text of every list under a folder, by its file's name. */
export function listsIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.csv'));
  return Object.fromEntries(
    paths.map((path) => [basename(path), readFileSync(join(folder, path), 'utf8')]),
  );
}

/** From the open check, exports the lists to a new folder in `scratch`, and reads them. */
export async function sendLists(app, scratch, button = 'Export and mark as sent…') {
  const place = mkdtempSync(join(scratch, 'lists '));
  await app.answerDialogs(place);
  await app.button(button).click();
  await app.page.getByRole('dialog').waitFor({ state: 'hidden' });
  return listsIn(place);
}

/** Each sheet as rows of values, read by a library that shares nothing with our writer. */
export async function readWorkbook(file) {
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(file);
  return Object.fromEntries(
    workbook.worksheets.map((sheet) => [
      sheet.name,
      sheet.getSheetValues().flatMap((row) => [row.slice(1)]),
    ]),
  );
}

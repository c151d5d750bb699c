// Two readers that share nothing with our writer.
import { execFileSync, spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ExcelJS from 'exceljs';
import { scratchFolder } from './scratch-folder';

export const openWorkbook = (path) => new ExcelJS.Workbook().xlsx.readFile(path);

/** Each sheet's rows by its name, in the order of the tabs. Empty cells are null. */
export async function readSheets(path) {
  const valuesOf = (row) => Array.from(row.slice(1), (value) => value ?? null);
  const { worksheets } = await openWorkbook(path);
  return Object.fromEntries(
    worksheets.map((sheet) => [sheet.name, sheet.getSheetValues().slice(1).map(valuesOf)]),
  );
}

/** The rows under a header, each as an object. */
export function recordsOf([header, ...rows]) {
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at] ?? null])));
}

/** Skips the test where LibreOffice is missing, except in CI on Linux, where that is a failure. */
export function requireLibreOffice({ skip }) {
  if (!spawnSync('soffice', ['--version']).error) return;
  const message = 'LibreOffice is missing: install libreoffice-calc to run this test.';
  if (process.env.CI === 'true' && process.platform === 'linux') throw new Error(message);
  console.warn(message);
  skip(message);
}

/** The sheets as LibreOffice Calc understands the file. A formula gives its result. */
export async function readWithLibreOffice(path, ...importOptions) {
  const folder = scratchFolder();
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const conversion = ['--headless', '--convert-to', 'xlsx', '--outdir', folder];
  execFileSync('soffice', [profile, ...importOptions, ...conversion, path], { stdio: 'ignore' });
  const sheets = await readSheets(join(folder, basename(path).replace(/\.\w+$/, '.xlsx')));
  const shown = (rows) => rows.map((row) => row.map((cell) => cell?.result ?? cell));
  return Object.fromEntries(Object.entries(sheets).map(([name, rows]) => [name, shown(rows)]));
}

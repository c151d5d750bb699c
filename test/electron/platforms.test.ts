import { linkSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, posix, win32 } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { chooseOutput } from '../../electron/api/choose-output';
import { Dialogs } from '../../electron/window/dialogs';
import { APP_PAGE, APP_PAGE_URL, isAppPage, isWithin } from '../../electron/window/security';
import { assertWorkbookWritable } from '../../solver-worker/cli/batch/workbook-path';
import { portableName } from '../../solver-worker/files/portable-name';
import { memoryLimit } from '../../solver-worker/model/machine-memory';
import { scratchFolder } from '../support/scratch-folder';

const electron = vi.hoisted(() => ({
  app: { getPath: vi.fn() },
  dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn() },
}));
vi.mock('electron', () => electron);

// A link is what another letter case is on Windows and macOS: a second name for the same file.
describe('an input under another name', () => {
  test('is not replaced by the command line’s workbook', () => {
    const folder = scratchFolder({ 'Campaign.xlsx': 'mine' });
    const [instancePath, other] = ['Campaign.xlsx', 'other.xlsx'].map((name) => join(folder, name));
    linkSync(instancePath, other);
    expect(() => assertWorkbookWritable(other, [{ instancePath }])).toThrow('one of the instances');
  });

  test('is not joined by a CSV file that the app saves', async () => {
    const folder = scratchFolder({ 'Spring/clients.csv': 'mine' });
    symlinkSync(join(folder, 'Spring'), join(folder, 'other'), 'junction');
    const dialogs = { chooseSavePath: async () => join(folder, 'other', 'clients.csv') };
    const output = { name: 'list.csv', sources: [join(folder, 'Spring')] };
    await expect(chooseOutput({ dialogs }, 'Save', output)).rejects.toThrow('own data');
  });
});

test('dialogs start at home when Documents is out of reach, and then where the user was', async () => {
  const { showOpenDialog, showSaveDialog } = electron.dialog;
  electron.app.getPath.mockImplementation(() => {
    throw new Error("Failed to get 'documents' path");
  });
  const settings = new Map();
  const dialogs = new Dialogs(null, settings);
  showOpenDialog.mockResolvedValue({ filePaths: [join('work', 'scores.csv')] });
  await dialogs.chooseFile('Open', []);
  showSaveDialog.mockResolvedValue({ filePath: join('lists', 'a.csv') });
  await dialogs.chooseSavePath('Save', 'aux.csv', []);
  const afterRestart = new Dialogs(null, settings);
  await afterRestart.chooseFolder('Open');

  const starts = (show) => show.mock.calls.map(([, options]) => options.defaultPath);
  expect(starts(showOpenDialog)).toEqual([homedir(), 'lists']);
  expect(starts(showSaveDialog)).toEqual([join('work', 'aux_.csv')]);
});

test.each([
  [win32, 'c:\\App\\renderer', 'C:\\app\\renderer\\main.js', true],
  [win32, '\\\\SERVER\\apps\\renderer', '\\\\server\\apps\\renderer\\main.js', true],
  [win32, 'C:\\app\\renderer', 'D:\\app\\renderer\\main.js', false],
  [win32, 'C:\\app\\renderer', 'C:\\app\\main.cjs', false],
  [posix, '/app/renderer', '/app/renderer-2/main.js', false],
  [posix, '/app/renderer', '/app/Renderer/main.js', false],
])('the window’s own files are told from others (%#)', (paths, folder, path, expected) => {
  expect(isWithin(folder, path, paths)).toBe(expected);
});

test('only the app’s page is taken for it', () => {
  const others = [pathToFileURL(`${APP_PAGE}.bak`).href, 'about:blank'];
  expect([APP_PAGE_URL, ...others].map(isAppPage)).toEqual([true, false, false]);
});

test.each([
  ['Été 2027.xlsx', 'Été 2027.xlsx'],
  ['a/b: "c"?\n.csv', 'a-b- -c---.csv'],
  ['NUL.csv', 'NUL_.csv'],
  ['com1.old.csv', 'com1_.old.csv'],
  ['Console.csv', 'Console.csv'],
  ['Loans etc. ', 'Loans etc'],
  ['..', 'Unnamed'],
  [`${'語'.repeat(200)}.csv`, `${'語'.repeat(40)}.csv`],
])('a file name is made fit for every system (%#)', (name, expected) => {
  expect(portableName(name)).toBe(expected);
});

test('the app counts on no more memory than Electron gives', () => {
  expect(memoryLimit(25e9, true)).toMatchObject({ bytes: 2 ** 33, holder: 'the app' });
  expect(memoryLimit(25e9, true).advice).toContain('command line');
  expect(memoryLimit(25e9, false)).toMatchObject({ bytes: 25e9, holder: 'this computer' });
  expect(memoryLimit(4e9, true)).toMatchObject({ bytes: 4e9, holder: 'this computer' });
});

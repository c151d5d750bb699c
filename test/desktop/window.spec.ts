import { once } from 'node:events';
import { createServer } from 'node:http';
import { easyInstance } from '../support/command-line';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

test('the page is sandboxed, and can neither leave nor reach a server', async ({ app }) => {
  const requests = [];
  const server = createServer((request, response) =>
    response.end(String(requests.push(request.url))),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const { page, electron } = app;
  const window = await electron.browserWindow(page);

  expect(
    await window.evaluate(({ webContents }) => webContents.getLastWebPreferences()),
  ).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const reach = await page.evaluate(async (address) => {
    document.body.append(
      Object.assign(document.createElement('script'), { text: 'window.ran = 1' }),
    );
    return {
      node: [typeof require, typeof process],
      inlineScript: 'ran' in window,
      fetched: await fetch(address).then(
        () => true,
        () => false,
      ),
      opened: window.open(address) !== null,
      permission: await Notification.requestPermission(),
    };
  }, url);
  expect(reach).toEqual({
    node: ['undefined', 'undefined'],
    inlineScript: false,
    fetched: false,
    opened: false,
    permission: 'denied',
  });

  const navigation = window.evaluate(
    ({ webContents }) =>
      new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      ),
  );
  await window.evaluate(
    ({ webContents }, address) =>
      webContents.executeJavaScript(`void location.assign('${address}')`),
    url,
  );
  expect(await navigation).toBe(true);
  // Below the page's own policy, the session refuses too.
  await expect(window.evaluate((own, address) => own.loadURL(address), url)).rejects.toThrow();
  expect(requests).toEqual([]);
  server.close();
});

test('the API checks its arguments and its sender', async ({ app, campaigns }) => {
  const { value: project } = await app.call('projects.openDropped', campaigns);
  const refused = { ok: false, message: expect.stringContaining('not valid') };
  expect(await app.call('runs.list', { projectId: 'nonsense' })).toMatchObject(refused);
  expect(
    await app.call('instances.describe', { projectId: project.id, path: '../other.txt' }),
  ).toMatchObject(refused);

  const reply = app.electron.evaluate(async ({ app: own, BrowserWindow }) => {
    const webPreferences = {
      preload: `${own.getAppPath()}/dist/preload.cjs`,
      additionalArguments: ['--offerplan-operations=projects.list'],
    };
    const other = new BrowserWindow({ show: false, webPreferences });
    await other.loadURL('about:blank');
    const said = await other.webContents.executeJavaScript(
      `offerplan.operations['projects.list']().catch(String)`,
    );
    other.destroy();
    return said;
  });
  expect(await reply).toContain('asked for by an unknown page');
});

test('the theme and the size are remembered, and numbers follow the locale', async ({
  launch,
  scratch,
}) => {
  const first = await launch();
  await first.setTheme('dark');
  await (
    await first.electron.browserWindow(first.page)
  ).evaluate((window) => window.setSize(1111, 666));
  await first.page.waitForFunction(() => innerWidth < 1200);
  await first.close();

  const app = await launch({ locale: 'de_DE', resize: false });
  await expect(app.page.locator('html')).toHaveCSS('color-scheme', 'dark');
  expect(
    await (await app.electron.browserWindow(app.page)).evaluate((window) => window.getSize()),
  ).toEqual([1111, 666]);

  await app.openFolder(folderOf(scratch, { 'a.txt': easyInstance(1234.5) }));
  await app.solve('a');
  await app.show('Campaigns');
  await expect(app.row('Proven best')).toContainText('1.247,50');
});

test('the menu offers what the page can do, and explains the terms', async ({ app, campaigns }) => {
  await expect.poll(() => app.menuOffers('solve')).toBe(false);
  await app.openFolder(campaigns);
  await expect.poll(() => app.menuOffers('solve')).toBe(true);
  await app.menu('show-glossary');
  await expect(app.page.getByRole('dialog')).toContainText('Offers per client');
  await app.expectAccessible();
});

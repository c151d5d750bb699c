import { once } from 'node:events';
import { _electron, expect } from '@playwright/test';
import axe from 'axe-core';
import { ROOT_SWITCHES } from '../../../build/environment';

/** V8 would spend seconds optimising HiGHS for an app that lives no longer than that. */
const LATE_OPTIMISING = '--js-flags=--wasm-tiering-budget=100000000';

/** It only catches a hang. Playwright's own 30 s are too few for a solve on busy cores. */
const PATIENCE_MS = Number(process.env.OFFERPLAN_PATIENCE_MS ?? 120_000);

export const switchesFor = (dataFolder) => [
  `--user-data-dir=${dataFolder}`,
  LATE_OPTIMISING,
  ...ROOT_SWITCHES,
];

/** Starts the packaged app on a data folder, at 1280 × 720. */
export async function launchApp(dataFolder, { args = [], locale = 'en_US', resize = true } = {}) {
  // Only Linux takes its language from the environment.
  const hasLanguageSwitch = process.platform !== 'linux' && locale !== 'C';
  const language = hasLanguageSwitch ? [`--lang=${locale.replace('_', '-')}`] : [];
  const electron = await _electron.launch({
    executablePath: process.env.OFFERPLAN_APP,
    args: [...switchesFor(dataFolder), ...language, ...args],
    env: { ...process.env, LANGUAGE: locale, LC_ALL: `${locale}.UTF-8` },
    // Leaves the theme to the app.
    colorScheme: null,
    timeout: PATIENCE_MS,
  });
  electron.context().setDefaultTimeout(PATIENCE_MS);
  const page = await electron.firstWindow({ timeout: PATIENCE_MS });
  // No click then waits for a fade to end.
  await page.emulateMedia({ reducedMotion: 'reduce' });
  // Playwright finds the `electron` module in a way that the test runtime's Node 18 lacks.
  await electron.evaluate((found) => {
    if (!found.app) Object.setPrototypeOf(found, process.mainModule.require('electron'));
  });
  const app = new App(electron, page);
  await app.page.getByRole('heading', { name: 'Offerplan' }).waitFor();
  if (!resize) return app;
  await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setContentSize(1280, 720),
  );
  return app;
}

/** The running app, with what a user does outside its page. */
class App {
  /** Uncaught errors in the page. */
  errors = [];

  constructor(electron, page) {
    this.electron = electron;
    this.page = page;
    this.process = electron.process();
    this.pid = electron.evaluate(() => process.pid);
    page.on('pageerror', (error) => this.errors.push(error));
  }

  /** From now on, the system's open and save dialogs answer with `path`; null cancels them. */
  answerDialogs(path) {
    return this.electron.evaluate(({ dialog }, filePath) => {
      const answer = { canceled: !filePath, filePath, filePaths: [filePath] };
      dialog.showOpenDialog = dialog.showSaveDialog = async () => answer;
    }, path);
  }

  /** Chooses an item of the native menu by its ID, such as `export` or `theme-dark`. */
  async menu(id) {
    await expect.poll(() => this.menuOffers(id), { message: `The menu offers ${id}` }).toBe(true);
    await this.electron.evaluate(
      ({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(),
      id,
    );
  }

  menuOffers(id) {
    return this.electron.evaluate(
      ({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).enabled,
      id,
    );
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  row(name) {
    return this.page.getByRole('row').filter({ hasText: name });
  }

  /** Goes to a page of the sidebar. */
  async show(section) {
    const name = new RegExp(`^${section}`);
    await this.page.getByRole('navigation').getByRole('button', { name }).click();
    await this.page.getByRole('heading', { name: section, level: 1 }).waitFor();
  }

  async openFolder(folder) {
    await this.answerDialogs(folder);
    await this.menu('open-folder');
    await this.page.getByText(`in ${folder}`).waitFor();
  }

  /** Opens a campaign's page. */
  async showCampaign(name) {
    await this.show('Campaigns');
    await this.page.getByRole('grid').getByText(name, { exact: true }).click();
  }

  /** Chooses an item of the menu behind a button. */
  async pick(button, item) {
    await this.button(button).click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  /** Queues the campaign called `name`, or else all. Any options are given under Advanced. */
  async solve(name, options) {
    await (name ? this.showCampaign(name) : this.show('Campaigns'));
    if (!options) {
      await this.page.getByRole('button', { name: name ? /^Solve$/ : /^Solve/ }).click();
      return this.button('Advanced…').waitFor({ state: 'hidden' });
    }
    const { methods, timeLimit } = options;
    await this.button('Advanced…').click();
    const dialog = this.page.getByRole('dialog');
    await dialog.waitFor();
    if (methods) {
      for (const box of await dialog.getByRole('checkbox').all()) await box.uncheck();
      for (const method of methods)
        await dialog.getByRole('checkbox', { name: new RegExp(`^${method}`) }).check();
    }
    if (timeLimit) await dialog.getByLabel('Time limit').fill(String(timeLimit));
    await this.button('Solve').click();
    await dialog.waitFor({ state: 'hidden' });
  }

  /** Calls the API as the page does, and gives its reply. */
  call(operation, input) {
    return this.page.evaluate(
      ([name, sent]) => window.offerplan.operations[name](sent),
      [operation, input],
    );
  }

  async setTheme(theme) {
    await this.menu(`theme-${theme}`);
    await this.page.waitForFunction(
      (wanted) => matchMedia(`(prefers-color-scheme: ${wanted})`).matches,
      theme,
    );
    await this.settle();
  }

  /** Waits for fades and slides to end. */
  settle() {
    return this.page.waitForFunction(() =>
      document
        .getAnimations()
        .every((animation) => animation.effect.getTiming().iterations === Infinity),
    );
  }

  /** Checks what is on screen with axe, in both themes. */
  async expectAccessible() {
    await this.page.evaluate(axe.source);
    for (const theme of ['dark', 'light']) {
      await this.setTheme(theme);
      // Only the colours differ between the themes.
      const options = {
        resultTypes: ['violations'],
        ...(theme === 'dark' && { runOnly: ['color-contrast', 'link-in-text-block'] }),
      };
      const violations = await this.page.evaluate(
        async (chosen) => (await window.axe.run(chosen)).violations,
        options,
      );
      const faults = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
      expect(faults, `axe in the ${theme} theme`).toEqual([]);
    }
  }

  get running() {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  async close() {
    if (this.running) await this.electron.close();
  }

  /** Ends the app with no chance to clean up. */
  async kill() {
    const exited = once(this.process, 'exit');
    // On Windows, the process that Playwright started is a shell around the app.
    process.kill(await this.pid, 'SIGKILL');
    await exited;
  }
}

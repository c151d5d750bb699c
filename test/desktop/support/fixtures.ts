import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { launchApp } from './app';
import { startDisplay } from './display';

export { expect };

export const test = base.extend({
  /** Each worker has its own, so that its window keeps the focus and the clipboard. */
  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
    async ({}, use) => {
      const stop = await startDisplay();
      await use(process.env.DISPLAY);
      stop();
    },
    { scope: 'worker', auto: true },
  ],

  /** Every path in the tests has a space and an accent in it. */
  scratchPrefix: 'offerplan é ',

  /** An empty folder of this test's own. */
  scratch: async ({ scratchPrefix }, use) => {
    const folder = realpathSync.native(mkdtempSync(join(tmpdir(), scratchPrefix)));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  dataFolder: ({ scratch }, use) => use(join(scratch, 'data')),

  /** A copy of the samples, which the test may change. */
  campaigns: async ({ scratch }, use) => {
    const folder = join(scratch, 'Campañas');
    cpSync('samples', folder, { recursive: true });
    await use(folder);
  },

  /** Starts the app on the test's data folder; again, for a restart. */
  launch: async ({ dataFolder }, use) => {
    const apps = [];
    await use(async (options) => {
      apps.push(await launchApp(dataFolder, options));
      return apps.at(-1);
    });
    for (const app of apps) await app.close();
    expect(apps.flatMap(({ errors }) => errors)).toEqual([]);
  },

  app: async ({ launch }, use) => use(await launch()),
});

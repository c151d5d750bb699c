import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/desktop',
  testMatch: '*.spec.ts',
  globalSetup: './test/desktop/support/prepare.ts',
  // Windows take the focus from each other, and a solve uses every core.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.OFFERPLAN_REQUIRE_DESKTOP),
  reporter: [['list'], ['./test/desktop/support/no-skips.ts']],
});

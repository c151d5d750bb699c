import { defineConfig } from '@playwright/test';
import { hasDisplay } from './build/environment';

export default defineConfig({
  testDir: 'test/desktop',
  testMatch: '*.spec.ts',
  globalSetup: './test/desktop/support/package-app.ts',
  // On one real display, windows would take the focus from each other.
  workers: hasDisplay() ? 1 : 2,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.OFFERPLAN_REQUIRE_DESKTOP),
  reporter: [['list'], ['./test/desktop/support/no-skips.ts']],
});

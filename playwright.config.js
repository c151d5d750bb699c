import { defineConfig } from '@playwright/test';
import { hasDisplay } from './build/environment';

export default defineConfig({
  testDir: 'test/desktop',
  testMatch: '*.spec.ts',
  globalSetup: './test/desktop/support/package-app.ts',
  // On one real display, windows would take the focus from each other.
  workers: hasDisplay() ? 1 : 2,
  fullyParallel: true,
  // These catch a hang. On a busy machine, a step takes ten times its usual time.
  timeout: 480_000,
  expect: { timeout: Number(process.env.OFFERPLAN_PATIENCE_MS ?? 120_000) },
  forbidOnly: Boolean(process.env.OFFERPLAN_REQUIRE_DESKTOP),
  reporter: [['list'], ['./test/desktop/support/no-skips.ts']],
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build-first.ts',
    // Without it, importing electron-store under plain Node would download Electron's runtime.
    env: { ELECTRON_OVERRIDE_DIST_PATH: 'unused' },
    // The default leaves one core idle, which on two is half of them.
    maxWorkers: '100%',
    // These catch a hang. On a busy machine, the longest tests take ten times their usual time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build-first.ts',
    // Without it, importing electron-store under plain Node would download Electron's runtime.
    env: { ELECTRON_OVERRIDE_DIST_PATH: 'unused' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

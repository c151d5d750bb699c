import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { officialRuntime } from '../../build/environment';
import { scratchFolder } from '../support/scratch-folder';

/** Runs a script as on a computer with no display, no Xvfb and no test runtime. */
function runOnBareComputer(script, variables = {}) {
  const home = scratchFolder();
  const options = { env: { PATH: home, HOME: home, ...variables } };
  return new Promise((resolve) =>
    execFile(process.execPath, ['--import', 'tsx', script], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
}

describe.runIf(process.platform === 'linux')('on a bare computer', () => {
  const COMMAND_LINE_ROUTE = 'npm run solve -- samples --out results.xlsx';

  test('npm start says that there is no display', async () => {
    const { status, output } = await runOnBareComputer('build/start.ts');
    expect(status).toBe(1);
    expect(output).toContain('has no display');
    expect(output).toContain(COMMAND_LINE_ROUTE);
  });

  test.skipIf(officialRuntime())(
    'npm start says that the runtime could not be fetched',
    async () => {
      const mirror = createServer((_, response) => response.writeHead(404).end()).listen(
        0,
        '127.0.0.1',
      );
      onTestFinished(() => void mirror.close());
      await once(mirror, 'listening');
      const ELECTRON_MIRROR = `http://127.0.0.1:${mirror.address().port}/`;
      const { output } = await runOnBareComputer('build/start.ts', {
        DISPLAY: 'unused',
        ELECTRON_MIRROR,
      });
      expect(output).toContain('runtime is not installed, and could not be downloaded');
      expect(output).toContain(COMMAND_LINE_ROUTE);
      expect(output).toMatch(/Its installer said:\s+.*404/);
      expect(output).not.toContain('    at ');
    },
  );

  test('the desktop tests are skipped by name, which fails only where they are required', async () => {
    const { status, output } = await runOnBareComputer('build/test-desktop.ts');
    expect(status).toBe(0);
    expect(output).toMatch(/Skipped[^]*projects\.spec\.ts[^]*To enable them[^]*Xvfb/);
    const required = await runOnBareComputer('build/test-desktop.ts', {
      OFFERPLAN_REQUIRE_DESKTOP: '1',
    });
    expect(required.status).toBe(1);
  });
});

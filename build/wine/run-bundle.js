// Runs one bundled test file with Vitest's own runner and assertions, but without Vite, whose
// native parts need a library of Windows that Wine 8 lacks.
import { pathToFileURL } from 'node:url';
import { startTests } from '@vitest/runner';
import { getTests } from '@vitest/runner/utils';

const TIMEOUT_MS = 300_000;
const [, , bundle] = process.argv;
const config = {
  root: process.cwd(),
  setupFiles: [],
  tags: [],
  sequence: { hooks: 'stack', setupFiles: 'list' },
  fakeTimers: {},
  maxConcurrency: 1,
  testTimeout: TIMEOUT_MS,
  hookTimeout: TIMEOUT_MS,
};
// What `expect` and `vi` look for in a worker of Vitest's.
globalThis.__vitest_worker__ = { config, filepath: bundle, environment: { name: 'node' } };

const importFile = (path) => import(pathToFileURL(path).href);
const [file] = await startTests([bundle], { config, importFile });
const tests = getTests(file);
const failed = [file, ...tests].filter(({ result }) => result?.errors?.length);
for (const { name, result } of failed) {
  console.log(`FAILED ${name}\n${result.errors.map((it) => it.diff ?? it.stack).join('\n')}`);
}
const count = (state) => tests.filter(({ result }) => (result?.state ?? 'skip') === state).length;
console.log(`${count('pass')} passed, ${count('fail')} failed, ${count('skip')} skipped`);
process.exit(file.result?.state === 'fail' ? 1 : 0);

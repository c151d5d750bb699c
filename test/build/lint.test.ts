import { resolve } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch-folder';

test('the linter finds a circle of type imports, and an import that points upwards', async () => {
  const cwd = scratchFolder({
    'renderer/a.tsx': "import type { B } from './b';\nexport type A = B[];\n",
    'renderer/b.ts': "import { type A } from './a';\nexport type B = { a: A };\n",
    'renderer/c.ts': "export type { A } from './a';\n",
    'renderer/runs/e.ts': "export type { App } from '../frame/app';\n",
    'renderer/shared/f.ts': "export type { App } from '../runs/e';\n",
    'solver-worker/parallel/d.ts': "export type { Method } from '../methods/method';\n",
  });
  const linter = new ESLint({ cwd, overrideConfigFile: resolve('eslint.config.js') });
  const results = await linter.lintFiles('.');
  results.sort((one, other) => one.filePath.localeCompare(other.filePath));
  expect(results.map(({ messages }) => messages.map(({ ruleId }) => ruleId))).toEqual([
    ['import-x/no-cycle'],
    ['import-x/no-cycle'],
    [],
    ['no-restricted-imports'],
    ['no-restricted-imports'],
    ['@typescript-eslint/no-restricted-imports'],
  ]);
});

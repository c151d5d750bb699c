import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const HOSTS = ['^electron(-store)?$', '^react', '^@mui/', '/electron/', '/renderer/'];
const folder = (name) => `(^|/)${name}/`;
/** The window may run these few modules, which need nothing of Node. */
const BEYOND_PURE_MODEL =
  '(^|/)solver-worker/(?!model/(rule|rule-sentence|scenario-edits|errors)$)';

/** Forbids `files` to import what matches `patterns`: imports point one way. */
function forbid(files, patterns, { allowTypeImports = false } = {}) {
  const message = 'This import points the wrong way: see docs/architecture.md.';
  return {
    files,
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: patterns.map((regex) => ({ regex, message, allowTypeImports })) },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'release', '.cache', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error' },
  },
  { files: ['renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  forbid(['solver-worker/**'], [...HOSTS, folder('cli')]),
  forbid(['solver-worker/cli/**'], HOSTS),
  forbid(['solver-worker/model/**'], [...HOSTS, '^\\.\\./']),
  forbid(['solver-worker/formats/**'], [...HOSTS, ...['cli', 'methods', 'threads'].map(folder)]),
  forbid(['solver-worker/methods/**'], [...HOSTS, ...['cli', 'formats', 'exports'].map(folder)]),
  forbid(['solver-worker/{exports,files}/**'], [...HOSTS, ...['cli', 'threads'].map(folder)]),
  forbid(['electron/**'], ['^react', '^@mui/', folder('renderer'), folder('cli')]),
  forbid(['renderer/**'], ['^node:', '^electron', '/electron/', BEYOND_PURE_MODEL], {
    allowTypeImports: true,
  }),
);

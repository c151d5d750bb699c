import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const HOSTS = ['^electron(-store)?$', '^react', '^@mui/', '/electron/', '/renderer/'];
const folder = (name) => `(^|/)${name}/`;
/** The window may run these few modules, which need nothing of Node. */
const BEYOND_PURE_MODEL =
  '(^|/)solver-worker/(?!model/(calendar|counted|objective|rule|rule-sentence|scenario-edits|errors)$)';

const BEYOND_THE_WINDOW = ['^node:', '^electron', '/electron/', BEYOND_PURE_MODEL];
const FEATURES = '^(\\.\\./)+(?!(shared|api|electron|solver-worker)/)[a-z-]+/';
const WRONG_WAY = 'This import points the wrong way: see docs/architecture.md.';

/** Forbids `files` to import what matches `patterns`: imports point one way. */
function forbid(files, patterns, { allowTypeImports = false } = {}) {
  return {
    files,
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: patterns.map((regex) => ({ regex, message: WRONG_WAY, allowTypeImports })) },
      ],
    },
  };
}

/** The reader is entered through its index and its schema, and loads without guessing. */
const READER = 'solver-worker/formats/campaign';
const insideReader = (files, ignores, regex, message) => ({
  files,
  ignores,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const CORE_FOLDERS = readdirSync(new URL('solver-worker', import.meta.url));

/** A folder of the core that imports only from those `below` it. */
function layer(name, below) {
  const others = CORE_FOLDERS.filter((other) => other !== name && !below.includes(other));
  const patterns = others.map((other) => `^(\\.\\./)+${other}/`);
  return forbid([`solver-worker/${name}/**`], [...HOSTS, ...patterns]);
}

export default defineConfig(
  { ignores: ['dist', 'release', '.cache', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error' },
  },
  {
    files: ['{solver-worker,electron,renderer,build}/**'],
    plugins: { 'import-x': importX },
    settings: {
      // Without these it would follow only JavaScript files, and find nothing.
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: { 'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }] },
  },
  { files: ['renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  forbid(['solver-worker/**'], [...HOSTS, folder('cli')]),
  forbid(['solver-worker/cli/**'], HOSTS),
  layer('model', []),
  layer('files', ['model']),
  layer('formulation', ['model']),
  layer('parallel', ['model']),
  layer('formats', ['model', 'files', 'parallel']),
  insideReader(
    ['{solver-worker,electron,renderer}/**'],
    [`${READER}/**`, 'solver-worker/generators/**'],
    '(^|/)campaign/(?!schema$)',
    'Import the reader through formats/campaign, or its schema.',
  ),
  insideReader(
    [`${READER}/{load/**,layout.ts,mapped-table.ts}`],
    [],
    '/(detect|validate)(/|$)|/words/(?!cells$)',
    'Loading goes by the schema alone: settle this in detect/, and store it there.',
  ),
  layer('measuring', ['model', 'files', 'formats', 'analysis']),
  layer('methods', ['model', 'formulation', 'parallel']),
  forbid(
    ['solver-worker/{analysis,exports,projects}/**'],
    [...HOSTS, ...['cli', 'threads', 'workspace'].map(folder)],
  ),
  forbid(['electron/**'], ['^react', '^@mui/', folder('renderer'), folder('cli')]),
  forbid(['renderer/**'], BEYOND_THE_WINDOW, { allowTypeImports: true }),
  {
    // Features do not import the frame that hosts them, and what they share imports no feature.
    files: ['renderer/*/**'],
    ignores: ['renderer/frame/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: folder('frame'), message: WRONG_WAY }] },
      ],
    },
  },
  {
    files: ['renderer/{shared,api}/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: FEATURES, message: WRONG_WAY }] }],
    },
  },
);

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { findInstances } from '../../solver-worker/formats/scan';
import { solve } from '../../solver-worker/methods/solve';
import { plain, refusal } from './support';

const ROOT = join(import.meta.dirname, '../fixtures/field-cases');
const CASES = readdirSync(ROOT, { withFileTypes: true }).filter((it) => it.isDirectory());
/** Where a case allows either a plan or a refusal, these are the ones that we refuse. */
const AMBIGUOUS = [
  'max-contacts-setting',
  'segment-counts',
  'total-budget-column',
  'two-score-files',
];

test.each(CASES.map(({ name }) => name))('%s has its right outcome', async (name) => {
  const { profit, refuse, note, clientIds } = JSON.parse(
    readFileSync(join(ROOT, name, 'expected.json'), 'utf8'),
  );
  const { instances } = await findInstances([join(ROOT, name)]);
  expect(instances).toHaveLength(1);
  if (AMBIGUOUS.includes(name) || (profit === undefined && !note)) {
    const cause = (await refusal(openInstance(instances[0]))).replace(join(ROOT, name), '');
    return expect(cause).toMatch(new RegExp(refuse, 'i'));
  }
  const instance = await openInstance(instances[0]);
  // Where a case gives both a note and a profit, either one is right.
  if (note) return expect(instance.notes.join('\n')).toMatch(new RegExp(note, 'i'));
  expect((await solve(instance, 'milp', { gap: 0 })).profit).toBeCloseTo(profit, 2);
  if (clientIds) expect(plain(instance).clients).toEqual(clientIds);
});

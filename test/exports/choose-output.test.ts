import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chooseOutput } from '../../electron/api/choose-output';
import { PROJECT_JOBS } from '../../solver-worker/threads/jobs/projects';
import { scratchFolder } from '../support/scratch-folder';

test('an export may replace an earlier one, but no table that its campaign is read from', async () => {
  const folder = scratchFolder({
    'march.csv': 'Client,Product,Return\nA,Card,9\n',
    'products.csv': 'Product,Cost\nCard,1\n',
    'list.csv': 'Client,Product\nA,Card\n',
  });
  const saveAs = (name) => {
    const dialogs = { chooseSavePath: async () => join(folder, name) };
    const pool = { run: (job, input) => PROJECT_JOBS[job](input) };
    return chooseOutput({ dialogs, pool }, 'Export', {
      name,
      sources: [join(folder, 'march.csv')],
    });
  };
  await expect(saveAs('products.csv')).rejects.toThrow(/being read/);
  expect(await saveAs('list.csv')).toBe(join(folder, 'list.csv'));
});

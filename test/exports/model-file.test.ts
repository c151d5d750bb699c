import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { exportModel, MODEL_FORMATS } from '../../solver-worker/exports/model-file/export-model';
import { generateInstance } from '../../solver-worker/generators/generate';
import { solve } from '../../solver-worker/methods/solve';
import { CancelledError } from '../../solver-worker/model/errors';
import { bruteForceProfit } from '../support/brute-force';
import { instanceOf, tinyInstance } from '../support/instances';
import { optimumOfModelFile } from '../support/model-file';

const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(MODEL_FORMATS)('%s', (format) => {
  const path = join(folder, `model.${format}`);
  async function optimumOf(instance) {
    await exportModel(path, instance, format);
    return optimumOfModelFile(path);
  }

  test('HiGHS reads tiny models back to the optimum of brute force', async () => {
    for (let seed = 0; seed < 120; seed++) {
      const instance = tinyInstance(seed);
      const best = bruteForceProfit(instance);
      const expected = best === null ? null : expect.closeTo(best, 6);
      expect(await optimumOf(instance), `seed ${seed}`).toEqual(expected);
    }
  });

  test('a generated model has our optimum, in lines that any solver can read', async () => {
    const instance = generateInstance({ family: 'stratified', clients: 60, products: 5 });
    const { profit } = await solve(instance, 'decomposition', { gap: 0 });
    expect(await optimumOf(instance)).toBeCloseTo(profit, 6);
    expect(readFileSync(path, 'utf8')).not.toMatch(/.{256}/);
  });

  test('a hurdle that is met exactly stays met, and a name stays a comment', async () => {
    const names = { productNames: ['Loan\nEnd'] };
    const instance = instanceOf({ cost: [[100]], returns: [[110]], hurdle: 0.1, ...names });
    expect(await optimumOf(instance)).toBe(10);
    expect(readFileSync(path, 'utf8')).not.toMatch(/e-1\d/);
  });

  test('a stop halfway leaves no file', async () => {
    const instance = generateInstance({ family: 'uniform', clients: 20_000, products: 10 });
    const empty = mkdtempSync(join(folder, 'stopped-'));
    const fractions = [];
    const stopped = exportModel(join(empty, 'model'), instance, format, {
      onProgress: (fraction) => fractions.push(fraction),
      stopRequested: () => fractions.at(-1) > 0.5,
    });
    await expect(stopped).rejects.toThrow(CancelledError);
    expect(fractions.at(-1)).toBeLessThan(0.7);
    expect(readdirSync(empty)).toEqual([]);
  });
});

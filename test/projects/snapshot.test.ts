import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateInstance } from '../../solver-worker/generators/generate';
import { readSnapshot, snapshotId, writeSnapshot } from '../../solver-worker/projects/snapshot';
import { scratchFolder } from '../support/scratch-folder';

async function saved(record) {
  const path = join(scratchFolder(), 'snapshot');
  await writeSnapshot(path, record);
  return { path, read: () => readSnapshot(path, snapshotId(record)) };
}

test('a campaign with rules comes back whole, on shared memory, from a small file', async () => {
  const rules = ['telecom', 'households', 'policies'];
  const instance = generateInstance({ family: 'campaign', clients: 9000, products: 30, rules });
  const { path, read } = await saved(instance);
  const back = read();
  expect(back.cost.length).toBeGreaterThan(2 ** 16);
  expect(Buffer.from(back.returns.buffer).equals(Buffer.from(instance.returns.buffer))).toBe(true);
  expect([back.rules, back.hurdle, [...back.budget]]).toEqual([
    instance.rules,
    instance.hurdle,
    [...instance.budget],
  ]);
  expect(back.index.product.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(statSync(path).size).toBeLessThan(12 * instance.cost.length);
});

test('every number comes back exactly', async () => {
  const cents = fc.integer().map((whole) => whole / 100);
  const lists = fc.oneof(fc.array(fc.double()), fc.array(cents), fc.constant([0, -0, 2 ** 31]));
  const property = fc.asyncProperty(lists, async (numbers) => {
    const record = { numbers: Float64Array.from(numbers), most: Infinity };
    const back = (await saved(record)).read();
    expect([[...back.numbers], back.most]).toEqual([numbers, Infinity]);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('no damaged byte and no cut gives other data, and a newer file is refused', async () => {
  const record = { name: 'a', numbers: Float64Array.of(1.5, Math.PI), flags: Uint8Array.of(1, 0) };
  const { path, read } = await saved(record);
  const [sound, bytes] = [read(), readFileSync(path)];
  const versionAt = bytes.indexOf('\n') + 1;
  for (let at = 0; at < bytes.length; at++) {
    writeFileSync(path, bytes.subarray(0, at));
    expect(read()).toBeNull();
    writeFileSync(path, Buffer.from(bytes).fill(bytes[at] ^ 4, at, at + 1));
    if (at === versionAt) expect(read).toThrow('newer Offerplan');
    else expect([null, sound]).toContainEqual(read());
  }
});

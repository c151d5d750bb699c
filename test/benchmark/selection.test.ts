import { expect, test } from 'vitest';
import { selectByFamily } from '../../solver-worker/benchmark/selection';

const NAMES = ['XL', 'S1'].flatMap((family) =>
  ['-CAN', ''].flatMap((suffix) => [1, 2, 3, 4, 5, 6].map((n) => `${family}-${n}${suffix}`)),
);

const select = (names, selection) =>
  selectByFamily(
    names.map((name) => ({ name, instancePath: `any/${name}.txt` })),
    selection,
  ).map((family) => family.map(({ name }) => name));

test('the filter reads the name, and small families come first', () => {
  expect(select(['mine-1', ...NAMES], { filter: /-1(-CAN)?$/ })).toEqual([
    ['S1-1', 'S1-1-CAN'],
    ['XL-1', 'XL-1-CAN'],
    ['mine-1'],
  ]);
});

test('a sample takes from each family and variant, whatever the order, and nests', () => {
  const sample = select(NAMES, { sample: 2 }).flat();
  const groups = sample.map((name) => name.replace(/-\d/, ''));
  expect(groups.join(' ')).toBe('S1 S1 S1-CAN S1-CAN XL XL XL-CAN XL-CAN');
  expect(new Set(select([...NAMES].reverse(), { sample: 2 }).flat())).toEqual(new Set(sample));
  expect(select(NAMES, { sample: 3 }).flat()).toEqual(expect.arrayContaining(sample));
  expect(select(NAMES, { sample: 99 }).flat()).toHaveLength(NAMES.length);
});

// The benchmark's three groups: its sizes, rules and names, to be filled with new draws.
import { GROUP_1_SIZES } from './names';
import { completeSpec, type Spec, type SpecInput } from './spec';

export const PRESET_NAMES = ['group1', 'group2', 'group3', 'all'] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

const GROUP_1 = Object.values(GROUP_1_SIZES).flatMap((clients) =>
  [0.05, 0.1, 0.15].flatMap((hurdle) =>
    [5, 10, 15].flatMap((products) =>
      ([1, 2, 3] as const).flatMap((budget) =>
        (['s', 'l'] as const).map((offers): SpecInput => ({
          family: 'uniform',
          clients,
          hurdle,
          products,
          budget,
          offers,
        })),
      ),
    ),
  ),
);

const extraLarge = (clients: number, counts: number[], hurdle: number, offers: 's' | 'l') =>
  counts.map((products): SpecInput => ({ family: 'uniform', clients, products, hurdle, offers }));

const GROUP_2 = [
  ...extraLarge(15_000, [10, 20, 30, 40, 50], 0.1, 's'),
  ...extraLarge(20_000, [10, 20, 30, 40, 50], 0.1, 's'),
  ...extraLarge(40_000, [5, 10, 15, 40], 0.1, 's'),
  ...extraLarge(50_000, [15], 0.15, 'l'),
  ...extraLarge(100_000, [15], 0.15, 'l'),
];

// prettier-ignore
const RETURN_AND_COST_SEEDS = [
  [4, 3], [4, 4], [5, 5], [6, 5], [7, 5], [7, 6], [7, 7], [8, 3],
  [8, 7], [8, 8], [9, 10], [10, 8], [10, 9], [10, 10], [10, 11], [10, 12],
];

const stratified = (clients: number, hurdle: number, products: number, seeds: number[]) => {
  const [returnSeed, costSeed] = seeds;
  return { family: 'stratified', clients, hurdle, products, returnSeed, costSeed } as const;
};

const GROUP_3 = [
  stratified(5000, 0.15, 40, [8, 3]),
  ...RETURN_AND_COST_SEEDS.map((seeds) => stratified(15_000, 0.1, 10, seeds)),
  stratified(100_000, 0.15, 15, [8, 3]),
];

const PRESETS: Record<PresetName, SpecInput[]> = {
  group1: GROUP_1,
  group2: GROUP_2,
  group3: GROUP_3,
  all: [...GROUP_1, ...GROUP_2, ...GROUP_3],
};

export function presetSpecs(name: PresetName, choices: { seed?: number; asReleased?: boolean }) {
  const { seed, asReleased } = choices;
  return PRESETS[name].map((spec): Spec => completeSpec({ ...spec, seed, asReleased }));
}

// The benchmark's three groups, to be filled with new draws, and our own campaigns with rules.
import { GROUP_1_SIZES } from './names';
import { completeSpec, RULE_SETS, type CampaignSpec, type Spec, type SpecInput } from './spec';

const campaign = (clients: number, products: number, rest: Partial<CampaignSpec>): SpecInput => ({
  family: 'campaign',
  clients,
  products,
  ...rest,
});

/** The campaigns on which the default method's speed with rules is measured. */
export const CAMPAIGN_PRESETS = {
  'telecom-100k': campaign(100_000, 175, { offersPerClient: 12 }),
  'telecom-200k': campaign(200_000, 125, { offersPerClient: 12.5 }),
  'telecom-1m': campaign(1_000_000, 175, { offersPerClient: 12 }),
  'telecom-2m': campaign(2_000_000, 400, { density: 0.03 }),
  'households-200k': campaign(200_000, 30, { rules: ['households'], branches: 500 }),
  'products-200k': campaign(200_000, 30, { rules: ['households', 'products'], branches: 500 }),
  'every-rule-20k': campaign(20_000, 30, { rules: [...RULE_SETS], branches: 50 }),
};

type CampaignPresetName = keyof typeof CAMPAIGN_PRESETS;

export const PRESET_NAMES = [
  ...(['group1', 'group2', 'group3', 'all'] as const),
  ...(Object.keys(CAMPAIGN_PRESETS) as CampaignPresetName[]),
];

export type PresetName = (typeof PRESET_NAMES)[number];

export const isCampaignPreset = (name: PresetName): name is CampaignPresetName =>
  name in CAMPAIGN_PRESETS;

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

const GROUPS: Record<Exclude<PresetName, CampaignPresetName>, SpecInput[]> = {
  group1: GROUP_1,
  group2: GROUP_2,
  group3: GROUP_3,
  all: [...GROUP_1, ...GROUP_2, ...GROUP_3],
};

export function presetSpecs(name: PresetName, choices: { seed?: number; asReleased?: boolean }) {
  const { seed, asReleased } = choices;
  if (isCampaignPreset(name)) return [completeSpec({ ...CAMPAIGN_PRESETS[name], seed })];
  return GROUPS[name].map((spec): Spec => completeSpec({ ...spec, seed, asReleased }));
}

import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_PAIR_SECONDS } from '../generators/find-pairs';
import {
  isCampaignPreset,
  PRESET_NAMES,
  presetSpecs,
  type PresetName,
} from '../generators/presets';
import {
  completeSpec,
  FAMILY_SETTINGS,
  RULE_SETS,
  type Family,
  type Spec,
} from '../generators/spec';
import { UserError } from '../model/errors';
import { examples, parseInteger, parsePositiveInteger, parsePositiveNumber } from './arguments';
import { runJob } from './run-job';
import { plural } from './terminal/figures';

interface Flags {
  readonly out: string;
  readonly preset?: PresetName;
  readonly family?: Family;
  readonly variants?: boolean;
  readonly timeLimit?: number;
  readonly force?: boolean;
  /** The rest are named as in a spec, which checks them. */
  readonly [setting: string]: unknown;
}

const FAMILIES = Object.keys(FAMILY_SETTINGS) as Family[];
const presetSettings = (name: PresetName) =>
  isCampaignPreset(name) ? ['seed'] : ['seed', 'asReleased'];

const EXAMPLES = examples(
  'generate --clients 100 --products 5 --budget 1 --offers l',
  'generate --clients 1000000 --products 15 --seed 7 --out large',
  'generate --family stratified --clients 15000 --products 10 --as-released',
  'generate --family realistic --clients 100000 --products 40 --heavy-tails --eligible-share 10%',
  'generate --family campaign --clients 50000 --products 30 --rules households,products',
  'generate --preset telecom-200k',
  'generate --preset all --variants --out benchmark',
);

export function addGenerateCommand(program: Command): void {
  const command = program
    .command('generate')
    .summary('draw new instances: one, a benchmark group, or a campaign with rules')
    .description(
      'Draws new instances under their conventional names, and prints their paths. They follow ' +
        "the benchmark's rules, but are not the published files: its results do not apply to them.",
    )
    .option('--out <folder>', 'where to write', '.')
    .option('--seed <n>', 'the same seed draws the same instance (default: 1)', parseInteger)
    .option('--as-released', 'imitate the released files where they depart from their description')
    .option('--variants', 'also write the three cannibal variants, which takes a solve')
    .option(
      '--time-limit <seconds>',
      `for each such solve (default: ${DEFAULT_PAIR_SECONDS})`,
      parsePositiveNumber,
    )
    .option('--force', 'replace instances of the same name')
    .optionsGroup('A whole group, or a named campaign with rules:')
    .addOption(
      new Option(
        '--preset <name>',
        'the groups have 324, 16, 18 or 358 instances; 1,432 with all --variants',
      ).choices(PRESET_NAMES),
    );
  addSpecFlags(command).addHelpText('after', EXAMPLES).action(generate);
}

function addSpecFlags(command: Command): Command {
  return command
    .optionsGroup('One instance:')
    .addOption(new Option('--family <name>', 'how to draw (default: uniform)').choices(FAMILIES))
    .option('--clients <n>', 'how many clients', parsePositiveInteger)
    .option('--products <n>', 'how many products', parsePositiveInteger)
    .option('--hurdle <rate>', 'as 10% or 0.1 (default: 10%)', parseRate)
    .optionsGroup('The uniform family (Group 1 and XL):')
    .option('--budget <1|2|3>', 'tight, average or large (default: 2)', parseInteger)
    .option('--offers <s|l>', 'few or many offers per client (default: s)')
    .optionsGroup('The stratified family (EST):')
    .option('--return-seed <n>', 'scales the returns (default: 8)', parseInteger)
    .option('--cost-seed <n>', 'scales the costs (default: 3)', parseInteger)
    .option('--type-shares <list>', 'of the four product types (default: 10,15,40,35)', parseShares)
    .optionsGroup('The realistic family:')
    .option('--heavy-tails', 'decimal returns that span six orders of magnitude')
    .option('--cost-per-product', 'one cost for all the offers of a product')
    .option(
      '--eligible-share <rate>',
      'of the offers; below 100%, CSV files are written',
      parseRate,
    )
    .addOption(
      new Option(
        '--binding-hurdle',
        'set a hurdle that rules out the otherwise best plan',
      ).conflicts('hurdle'),
    )
    .optionsGroup('The campaign family (sparse offers with business rules, as CSV files):')
    .option('--rules <list>', `any of ${RULE_SETS.join(', ')} (default: telecom)`, parseList)
    .option('--offers-per-client <n>', 'the mean (default: 12)', parsePositiveNumber)
    .option('--density <rate>', 'the same, as a share of the products', parseRate)
    .option('--branches <n>', 'with households (default: 20)', parsePositiveInteger);
}

function parseRate(text: string): number {
  const [, digits, percent] = /^(\d*\.?\d+)\s*(%?)$/.exec(text.trim()) ?? [];
  const rate = Number(percent ? `${digits}e-2` : digits);
  if (rate <= 1) return rate;
  throw new InvalidArgumentError('Expected a percentage such as 10%, or a fraction such as 0.1.');
}

const parseList = (text: string) =>
  text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
const parseShares = (text: string) => text.split(/[,-]/).map(parseInteger);

function specsOf(preset: PresetName | undefined, settings: Record<string, unknown>): Spec[] {
  const family = (settings.family as Family | undefined) ?? 'uniform';
  const known = preset ? presetSettings(preset) : FAMILY_SETTINGS[family];
  const stray = Object.keys(settings).find((setting) => !known.includes(setting));
  if (stray) {
    const flag = `--${stray.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    throw new UserError(
      `${flag} does not apply to ${preset ? 'a preset' : `the ${family} family`}.`,
    );
  }
  if (preset) return presetSpecs(preset, settings);
  if (settings.branches && !(settings.rules as string[] | undefined)?.includes('households')) {
    throw new UserError('--branches applies only with households among the --rules.');
  }
  if (settings.clients && settings.products) return [completeSpec({ ...settings, family })];
  throw new UserError('Say what to generate: give --clients and --products, or --preset.');
}

async function generate(flags: Flags): Promise<void> {
  const { out: folder, preset, variants, timeLimit, force: overwrite, ...settings } = flags;
  const request = { specs: specsOf(preset, settings), folder, variants, timeLimit, overwrite };
  const { written, unproven } = await runJob('Generating', 'generate', request);
  for (const name of unproven) {
    console.error(`warning: ${name} has pairs from a plan that the time limit left unproven.`);
  }
  console.error(`Wrote ${plural(written.length, 'instance')}: new draws, not the published files.`);
}

// Seeded campaigns as analysts of many trades bring them, drawn without regard to how the solver
// works. All have a plan, but for `overpromised`.
import type { Business } from './business';
import { CampaignFiles } from './campaign-files';
import { fairness, salesTargets, telecom } from './campaign-limits';
import { carmaker } from './carmaker';
import { Draws } from './draws';
import { writeEveryRule } from './every-rule';
import { grocer } from './grocer';
import { accounts, bank, charity, insurer, overlap } from './group-limits';
import { manyLimits } from './many-limits';
import { pharma } from './pharma';
import { travel } from './travel';
import { university } from './university';

const known = {
  bank,
  charity,
  insurer,
  telecom,
  accounts,
  fairness,
  overlap,
  targets: salesTargets(0.998),
  overpromised: salesTargets(1.002),
};
const fresh = { grocer, travel, pharma, carmaker, university };
const byName = new Map(Object.entries({ ...known, ...fresh }));

/** The kinds that the default method was designed on. */
export const KNOWN = Object.keys(known);
/** The kinds that were fixed before the default method first ran on them. */
export const FRESH = Object.keys(fresh);

const USUAL_BRANCHES = 100;

function businessCalled(name: string): Business {
  const [, what, count] = /^(branches|rules)-([1-9]\d*)$/.exec(name) ?? [];
  if (what === 'branches') return manyLimits(Number(count), 0);
  if (what === 'rules') return manyLimits(USUAL_BRANCHES, Number(count));
  const business = byName.get(name);
  if (business) return business;
  const names = [...byName.keys(), 'every-rule', 'branches-N', 'rules-N'];
  throw new Error(`"${name}" is none of the businesses: ${names.join(', ')}`);
}

/**
 * Writes a campaign's CSV files. Besides KNOWN and FRESH, the name may be `every-rule`, `branches-N`
 * for N branch budgets, or `rules-N` for N further rules.
 */
export function writeBusiness(folder: string, name: string, clients: number, seed: number): void {
  if (name === 'every-rule') return writeEveryRule(folder, clients, seed);
  const business = businessCalled(name);
  const files = new CampaignFiles(folder);
  business(files, clients, new Draws(seed));
  files.finish();
}

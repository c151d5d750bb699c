import type { GenerateOrder } from '../../../electron/api/sections/generator';
import type { PresetName } from '../../../solver-worker/generators/presets';
import type { Family, RuleSet } from '../../../solver-worker/generators/spec';
import { parsePercent, type Bound } from '../../shared/fields';
import { parseNumber } from '../../shared/format';

/** The Generate dialog as the user has filled it in. */
export const FIRST_FORM = {
  kind: 'uniform' as Family | 'preset',
  preset: 'group1' as PresetName,
  clients: '1000',
  products: '10',
  hurdle: '10',
  seed: '1',
  asReleased: false,
  variants: false,
  budget: '2' as '1' | '2' | '3',
  offers: 's' as 's' | 'l',
  returnSeed: '8',
  costSeed: '3',
  share1: '10',
  share2: '15',
  share3: '40',
  share4: '35',
  heavyTails: true,
  costPerProduct: false,
  eligibleShare: '100',
  bindingHurdle: false,
  offersPerClient: '6',
  branches: '20',
  telecom: false,
  households: true,
  productChoice: false,
  policies: false,
};

export type Form = typeof FIRST_FORM;

/** Ties a control to one field of the form. */
export type Bind = <Name extends keyof Form>(name: Name) => Bound<Form[Name]>;

/** The main process says what is wrong with any value, NaN included. */
const number = (text: string) => parseNumber(text) ?? NaN;

export function whatToGenerate(form: Form): GenerateOrder['what'] {
  const { kind: family, preset, asReleased } = form;
  const seed = number(form.seed);
  if (family === 'preset') return { preset, seed, asReleased };
  const size = { clients: number(form.clients), products: number(form.products), seed };
  if (family === 'campaign') {
    const { telecom, households, productChoice: products, policies } = form;
    const chosen: Record<RuleSet, boolean> = { telecom, households, products, policies };
    const rules = (Object.keys(chosen) as RuleSet[]).filter((set) => chosen[set]);
    const branches = households ? number(form.branches) : undefined;
    return { family, ...size, offersPerClient: number(form.offersPerClient), rules, branches };
  }
  const common = {
    ...size,
    hurdle: parsePercent(form.hurdle),
  };
  if (family === 'uniform') {
    const budget = Number(form.budget) as 1 | 2 | 3;
    return { family, ...common, budget, offers: form.offers, asReleased };
  }
  if (family === 'stratified') {
    const shares = [form.share1, form.share2, form.share3, form.share4].map(number);
    const scales = { returnSeed: number(form.returnSeed), costSeed: number(form.costSeed) };
    const typeShares = shares as [number, number, number, number];
    return { family, ...common, ...scales, typeShares, asReleased };
  }
  const { heavyTails, costPerProduct, bindingHurdle } = form;
  const traits = { heavyTails, costPerProduct, eligibleShare: parsePercent(form.eligibleShare) };
  const hurdle = bindingHurdle ? undefined : common.hurdle;
  return { family, ...common, ...traits, bindingHurdle, hurdle };
}

import { explainPlan } from '../analysis/explain-plan';
import type { ReferenceResult } from '../formats/reference-csv';
import { writeWorkbook, type Sheet } from '../formats/xlsx/write';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import type { Watch } from '../model/watch';
import { briefOf } from './brief/brief';
import { briefSheet } from './brief/brief-sheet';
import { hasMatrix, matrixColumns, matrixRows } from './matrix';
import { offerFields, offerRows, type OfferField } from './offers';
import { productsSheet } from './products';
import { rulesSheets } from './rules';
import { totalsOf, type SolvedRun } from './run';
import { splitPlan, type SplitPlan } from './sending';
import { summarySheet } from './summary-sheet';
import { longSheet } from './table';

/** Below this profit for each client, two decimals would round too much of it away. */
const CENTS_FROM = 0.5;

/**
 * Writes the Summary, Products, rule, Matrix and Offers sheets, and for a plan the Brief. The workbook
 * opens on that, but it is the last, so that programs find every other sheet where it always was.
 */
export async function exportRunWorkbook(
  path: string,
  solved: SolvedRun,
  { reference = [], ...watch }: Watch & { readonly reference?: readonly ReferenceResult[] } = {},
): Promise<void> {
  const run = { ...solved, totals: totalsOf(solved) };
  const { instance, totals, sending } = run;
  const { plan, sensitivities } = run.result;
  const split = plan && sending ? splitPlan(instance, plan, sending) : null;
  const explained = plan && explainPlan(instance, plan, sensitivities);
  const brief = explained && briefOf(run, watch, explained);
  const rules = rulesSheets(run, explained?.standings);
  const hasCents = !totals || Math.abs(totals.profit) >= CENTS_FROM * totals.clientsReached;
  const matrix = () => (plan ? matrixRows(instance, plan, split?.sent ?? plan) : []);
  const sheets = [
    summarySheet(run, reference, rules),
    productsSheet(run),
    ...rules,
    ...(hasMatrix(instance)
      ? [longSheet('Matrix', matrixColumns(instance, hasCents), matrix)]
      : []),
    offersSheet(instance, plan, split),
    ...(brief ? [briefSheet(brief)] : []),
  ];
  const expectedRows = (hasMatrix(instance) ? instance.clients : 0) + (totals?.offers ?? 0);
  await writeWorkbook(path, sheets, { ...watch, expectedRows, shortensTexts: true });
}

/** Where some offers are not sent, a last column says which. */
function offersSheet(instance: Instance, plan: Plan | null, split: SplitPlan | null): Sheet {
  const fate: OfferField = {
    header: 'Sent',
    format: 'label',
    cell: (offer) =>
      split?.heldOut.offers[offer]
        ? 'held out'
        : split?.leftOut.offers[offer]
          ? 'opted out'
          : 'yes',
  };
  const fields = [...offerFields(instance, plan), ...(split ? [fate] : [])];
  return longSheet('Offers', fields, () => (plan ? offerRows(instance, plan, fields, fields) : []));
}

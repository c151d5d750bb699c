import { writeLines } from '../../files/write-lines';
import { NO_CONTACT_LIMIT, type Instance } from '../../model/instance';
import { firstOfferOf, forEachOffer, hasAlternativeOffers, productOf } from '../../model/offers';
import { isBinding } from '../../model/rule';
import { goalIsProfit } from '../../model/goal';
import type { Watch } from '../../model/watch';
import { percentText } from '../input/number-text';
import { problemAt, quote } from '../input/problems';
import { requireWithinLimits } from '../limits';
import { yieldingCheckpoint } from '../yielding-checkpoint';
import { PRODUCT_LINES } from './body';
import { DOUBTFUL_HURDLE } from './header';

const CLIENTS_PER_CHECKPOINT = 1000;

/**
 * Writes numbers that read back exactly. The format has no IDs, names or forced products, and no
 * ineligible offers: those get a cost above the product's budget, which bars them just as well.
 */
export async function writeInstanceText(
  path: string,
  source: Instance,
  watch?: Watch,
): Promise<void> {
  const obstacle = obstacleToText(source);
  if (obstacle) {
    throw problemAt(
      path,
      `the text format cannot hold ${obstacle}. Write a workbook or a folder of CSV files.`,
    );
  }
  const { clients, products, pairs } = source;
  requireWithinLimits(path, clients, products);
  const instance = { ...source, budget: finiteBudgets(source) };
  return writeLines(path, async (writeLine) => {
    writeLine(`${clients} ${products} ${hurdleText(instance.hurdle ?? 0)}`);
    for (let client = 0; client < clients; client++) {
      if (client % CLIENTS_PER_CHECKPOINT === 0) await yieldingCheckpoint(watch, client / clients);
      writeLine(clientLine(instance, client));
    }
    for (const { field } of PRODUCT_LINES) writeLine(instance[field].join(' '));
    if (pairs.length > 0) writeLine(pairs.flat().join(' '));
  });
}

/** What would change the best plan if it were left out. */
export function obstacleToText(instance: Instance): string | undefined {
  const rule = instance.rules.find(isBinding);
  if (rule) return `rules, such as ${quote(rule.name)}`;
  if (!goalIsProfit(instance)) return `the goal ${quote(instance.goal)}`;
  return hasAlternativeOffers(instance) ? 'several offers of one product to one client' : undefined;
}

/** For no limit, more than all of the product's offers cost. */
function finiteBudgets(instance: Instance): Float64Array {
  if (instance.budget.every(Number.isFinite)) return instance.budget;
  const totals = new Float64Array(instance.products);
  forEachOffer(
    instance,
    instance.eligible,
    (offer, _, product) => (totals[product] += instance.cost[offer]),
  );
  return instance.budget.map((most, product) =>
    most < Infinity ? most : Math.ceil(totals[product]) + 1,
  );
}

/** Always with decimals, which tell the reader that a point in 1.234 is no thousands separator. */
function hurdleText(hurdle: number): string {
  if (hurdle >= DOUBTFUL_HURDLE) return percentText(hurdle).replace(/^\d+(?=[e%])/, '$&.0');
  const usual = hurdle.toFixed(2);
  return Number(usual) === hurdle ? usual : String(hurdle).replace(/^\d(?=e)/, '$&.0');
}

function clientLine(instance: Instance, client: number): string {
  const { products, cost, returns, eligible, budget } = instance;
  let [costs, gains] = ['', ''];
  let offer = firstOfferOf(instance, client);
  const end = firstOfferOf(instance, client + 1);
  for (let product = 0; product < products; product++) {
    let own = -1;
    for (; offer < end && productOf(instance, offer) === product; offer++)
      if (eligible[offer]) own = offer;
    costs += `${own < 0 ? 2 * Math.ceil(budget[product]) + 1 : cost[own]} `;
    gains += `${own < 0 ? 0 : returns[own]} `;
  }
  const limit = instance.contactLimit[client];
  return `${costs}${gains}${limit === NO_CONTACT_LIMIT ? products : limit}`;
}

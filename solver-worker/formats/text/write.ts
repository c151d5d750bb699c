import { writeLines } from '../../files/write-lines';
import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import { percentText } from '../input/number-text';
import { yieldingCheckpoint } from '../yielding-checkpoint';
import { PRODUCT_LINES } from './body';
import { DOUBTFUL_HURDLE } from './header';

const CLIENTS_PER_CHECKPOINT = 1000;

/**
 * Writes numbers that read back exactly. The format has no IDs, names or forced products, and no
 * ineligible offers: those get a cost above the product's budget, which bars them just as well.
 */
export function writeInstanceText(path: string, instance: Instance, watch?: Watch): Promise<void> {
  const { clients, products, pairs } = instance;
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

/** Always with decimals, which tell the reader that a point in 1.234 is no thousands separator. */
function hurdleText(hurdle: number): string {
  if (hurdle >= DOUBTFUL_HURDLE) return percentText(hurdle).replace(/^\d+(?=[e%])/, '$&.0');
  const usual = hurdle.toFixed(2);
  return Number(usual) === hurdle ? usual : String(hurdle).replace(/^\d(?=e)/, '$&.0');
}

function clientLine(instance: Instance, client: number): string {
  const { products, cost, returns, eligible, budget } = instance;
  let [costs, gains] = ['', ''];
  for (let product = 0, cell = client * products; product < products; product++, cell++) {
    costs += `${eligible[cell] ? cost[cell] : 2 * Math.ceil(budget[product]) + 1} `;
    gains += `${eligible[cell] ? returns[cell] : 0} `;
  }
  return `${costs}${gains}${instance.contactLimit[client]}`;
}

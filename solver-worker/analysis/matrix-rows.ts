import { clientLabel, type Instance } from '../model/instance';
import type { Plan } from '../model/plan';

export interface MatrixCell {
  readonly offered: boolean;
  readonly cost: number;
  readonly expectedReturn: number;
}

export interface MatrixRow {
  readonly client: number;
  readonly label: string;
  readonly offers: number;
  readonly contactLimit: number;
  /** The margins of its offers, before the products' fixed costs. */
  readonly profit: number;
  /** Per product; null where the client is not eligible. */
  readonly cells: readonly (MatrixCell | null)[];
}

export function matrixRow(instance: Instance, plan: Plan, client: number): MatrixRow {
  const { products, cost, returns, eligible } = instance;
  const cells: (MatrixCell | null)[] = [];
  let [offers, profit] = [0, 0];
  for (let cell = client * products; cells.length < products; cell++) {
    const offered = plan.offers[cell] === 1;
    cells.push(
      eligible[cell] ? { offered, cost: cost[cell], expectedReturn: returns[cell] } : null,
    );
    if (!offered) continue;
    offers++;
    profit += returns[cell] - cost[cell];
  }
  const label = clientLabel(instance, client);
  return { client, label, offers, contactLimit: instance.contactLimit[client], profit, cells };
}

import type { Instance } from '../model/instance';

export interface InstanceSummary {
  readonly clients: number;
  readonly products: number;
  readonly hurdle: number | null;
  readonly pairs: number;
  /** Absent for a full grid, which has clients × products. */
  readonly offers?: number;
  /** Its own rules. Absent if it has none. */
  readonly rules?: number;
}

export function summarise(instance: Instance): InstanceSummary {
  const { clients, products, hurdle, pairs, index, rules } = instance;
  return {
    clients,
    products,
    hurdle,
    pairs: pairs.length,
    ...(index && { offers: index.product.length }),
    ...(rules.length > 0 && { rules: rules.length }),
  };
}

import type { Instance } from '../model/instance';

export interface InstanceSummary {
  readonly clients: number;
  readonly products: number;
  readonly hurdle: number | null;
  readonly pairs: number;
}

export function summarise({ clients, products, hurdle, pairs }: Instance): InstanceSummary {
  return { clients, products, hurdle, pairs: pairs.length };
}

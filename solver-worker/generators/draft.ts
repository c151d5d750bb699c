// A generated instance is never held whole. Its clients are drawn again from the same seed for
// each pass over them, so a million need no more memory than one.
import { checkpoint, type Watch } from '../model/watch';

const CELLS_PER_CHECKPOINT = 100_000;

/** One client's offers, per product. A pass fills the same row again and again. */
export interface ClientRow {
  readonly cost: Float64Array;
  readonly returns: Float64Array;
  readonly eligible: Uint8Array;
  contactLimit: number;
}

export type RowVisitor = (row: ClientRow, client: number) => void;

export interface ClientSource {
  readonly clients: number;
  readonly products: number;
  /** Starts a pass, and gives the function that draws each client in turn. */
  readonly startPass: () => RowVisitor;
}

export interface ProductRules {
  readonly minOffers: number;
  readonly budget: number;
  readonly fixedCost: number;
}

export interface Draft extends ClientSource {
  readonly hurdle: number;
  /** Per product. */
  readonly rules: readonly ProductRules[];
}

export function forEachClient(source: ClientSource, watch: Watch | undefined, visit: RowVisitor) {
  const { clients, products } = source;
  const stride = Math.ceil(CELLS_PER_CHECKPOINT / products);
  const draw = source.startPass();
  const row: ClientRow = {
    cost: new Float64Array(products),
    returns: new Float64Array(products),
    eligible: new Uint8Array(products).fill(1),
    contactLimit: 0,
  };
  for (let client = 0; client < clients; client++) {
    if (client % stride === 0) checkpoint(watch, client / clients);
    draw(row, client);
    visit(row, client);
  }
}

/** The watch for one of several equal stages of the work. */
export function stageOf(watch: Watch | undefined, stage: number, stages: number): Watch {
  return {
    stopRequested: watch?.stopRequested,
    onProgress: (fraction) => watch?.onProgress?.((stage + fraction) / stages),
  };
}

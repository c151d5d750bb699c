import { writeLines } from '../../files/write-lines';
import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import { LP_PASSES, writeLp } from './lp';
import { MPS_PASSES, writeMps } from './mps';
import { NamedModel } from './named-model';

export const MODEL_FORMATS = ['lp', 'mps'] as const;

export type ModelFormat = (typeof MODEL_FORMATS)[number];

const WRITERS = {
  lp: { write: writeLp, passes: LP_PASSES, commentMark: '\\' },
  mps: { write: writeMps, passes: MPS_PASSES, commentMark: '*' },
};

/** Writes the whole MILP for another solver. Its optimum is the best possible profit. */
export function exportModel(path: string, instance: Instance, format: ModelFormat, watch?: Watch) {
  const { write, passes, commentMark } = WRITERS[format];
  return writeLines(path, (writeLine) => {
    for (const comment of legendOf(instance)) writeLine(`${commentMark} ${comment}`);
    write(new NamedModel(instance, passes, watch), writeLine);
  });
}

function legendOf({ clients, products, productNames }: Instance): string[] {
  return [
    `Offerplan: maximise the profit of ${clients} clients and ${products} products.`,
    'x_i_j = 1 offers product j to client i, and y_j = 1 opens product j. Both count from 1.',
    // Quoted, because a line break in a name would end the comment.
    ...(productNames ?? []).map((name, product) => `y_${product + 1}: ${JSON.stringify(name)}`),
  ];
}

import { writeLines } from '../../files/write-lines';
import { goalOf } from '../../model/goal';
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

/** Writes the whole MILP for another solver. Its optimum is the best possible objective. */
export function exportModel(path: string, instance: Instance, format: ModelFormat, watch?: Watch) {
  const { write, passes, commentMark } = WRITERS[format];
  return writeLines(path, (writeLine) => {
    const model = new NamedModel(instance, passes, watch);
    for (const comment of legendOf(instance, model)) writeLine(`${commentMark} ${comment}`);
    write(model, writeLine);
  });
}

function legendOf(instance: Instance, model: NamedModel): string[] {
  const { clients, products, productNames, index } = instance;
  return [
    `Offerplan: maximise the ${model.objectiveName} of ${clients} clients and ${products} products.`,
    'x_i_j = 1 offers product j to client i, and y_j = 1 opens product j. Both count from 1.',
    ...(index
      ? ['x_i_j_2 is a second offer of that product, by another channel or on another date.']
      : []),
    ...(model.hasFlags
      ? [
          'r_i_k = 1 when any of some offers to client i, or to its household, is made. The tie rows say which.',
        ]
      : []),
    ...(goalOf(instance).isLeast
      ? ['The goal is to be least, so the objective is its negative.']
      : []),
    // Quoted, because a line break in a name would end the comment.
    ...(productNames ?? []).map((name, product) => `y_${product + 1}: ${JSON.stringify(name)}`),
    ...model.ruleNames.map(([rows, name]) => `${rows}: ${JSON.stringify(name)}`),
  ];
}

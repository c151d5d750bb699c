import type { WriteLine } from '../../files/write-lines';
import type { NamedModel } from './named-model';

/** The rows, the columns, the limits and the bounds. */
export const MPS_PASSES = 4;

const ROW_TYPES = { '<=': 'L', '>=': 'G', '=': 'E' };

/** Free MPS: the names are too long for fixed columns. */
export function writeMps(model: NamedModel, writeLine: WriteLine): void {
  writeLine('NAME offerplan');
  writeLine('OBJSENSE');
  writeLine('    MAX');
  writeLine('ROWS');
  writeLine(` N ${model.objectiveName}`);
  for (const row of model.rows()) writeLine(` ${ROW_TYPES[row.sense]} ${row.name}`);
  writeColumns(model, writeLine);
  writeLine('RHS');
  for (const { name, limit } of model.rows()) if (limit !== 0) writeLine(` rhs ${name} ${limit}`);
  writeLine('BOUNDS');
  for (const { name, isBinary } of model.columns()) if (isBinary) writeLine(` UP bound ${name} 1`);
  writeLine('ENDATA');
}

function writeColumns(model: NamedModel, writeLine: WriteLine): void {
  writeLine('COLUMNS');
  let amongBinaries = false;
  const mark = (isBinary: boolean) => {
    if (isBinary !== amongBinaries)
      writeLine(` marker 'MARKER' '${isBinary ? 'INTORG' : 'INTEND'}'`);
    amongBinaries = isBinary;
  };
  for (const { name, isBinary, gain, terms } of model.columns()) {
    mark(isBinary);
    writeLine(` ${name} ${model.objectiveName} ${gain}`);
    for (const [row, coefficient] of terms) {
      if (coefficient !== 0) writeLine(` ${name} ${row} ${coefficient}`);
    }
  }
  mark(false);
}

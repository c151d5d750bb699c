import type { WriteLine } from '../../files/write-lines';
import { nameOf, type NamedModel } from './named-model';

/** The columns and their bounds. */
export const MPS_PASSES = 2;

const ROW_TYPES = { '<=': 'L', '>=': 'G', '=': 'E' };

/** Free MPS: the names are too long for fixed columns. */
export function writeMps(model: NamedModel, writeLine: WriteLine): void {
  writeLine('NAME offerplan');
  writeLine('OBJSENSE');
  writeLine('    MAX');
  writeLine('ROWS');
  writeLine(` N ${model.profit.name}`);
  for (const row of model.rows()) writeLine(` ${ROW_TYPES[row.sense]} ${row.name}`);
  writeColumns(model, writeLine);
  writeLine('RHS');
  for (const { name, limit } of model.rows()) if (limit !== 0) writeLine(` rhs ${name} ${limit}`);
  writeLine('BOUNDS');
  for (const variable of model.variables()) writeLine(` UP bound ${nameOf(variable)} 1`);
  writeLine('ENDATA');
}

function writeColumns(model: NamedModel, writeLine: WriteLine): void {
  writeLine('COLUMNS');
  writeLine(" marker 'MARKER' 'INTORG'");
  for (const variable of model.variables()) {
    const column = nameOf(variable);
    writeLine(` ${column} ${model.profit.name} ${model.profit.coefficient(variable)}`);
    for (const row of model.rowsOf(variable)) {
      const coefficient = row.coefficient(variable);
      if (coefficient !== 0) writeLine(` ${column} ${row.name} ${coefficient}`);
    }
  }
  writeLine(" marker 'MARKER' 'INTEND'");
}

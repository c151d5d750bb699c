import type { WriteLine } from '../../files/write-lines';
import { nameOf, type Expression, type NamedModel } from './named-model';

/** The objective, the hurdle, a product's three rows, the contact limits and the binaries. */
export const LP_PASSES = 7;
/** CPLEX reads lines of up to 560 characters. */
const TERMS_PER_LINE = 8;

/** CPLEX's LP format. */
export function writeLp(model: NamedModel, writeLine: WriteLine): void {
  writeLine('Maximize');
  // The objective keeps its zeros, so that it introduces every variable.
  writeTerms(model.profit, '', true, writeLine);
  writeLine('Subject To');
  for (const row of model.rows()) writeTerms(row, ` ${row.sense} ${row.limit}`, false, writeLine);
  writeLine('Binary');
  for (const variable of model.variables()) writeLine(` ${nameOf(variable)}`);
  writeLine('End');
}

/** The format cannot hold a row without terms. All of ours hold anyway, so they are left out. */
function writeTerms(sum: Expression, ending: string, keepZeros: boolean, writeLine: WriteLine) {
  let line = ` ${sum.name}:`;
  let terms = 0;
  for (const variable of sum.variables()) {
    const coefficient = sum.coefficient(variable);
    if (coefficient === 0 && !keepZeros) continue;
    if (terms > 0 && terms % TERMS_PER_LINE === 0) {
      writeLine(line);
      line = '  ';
    }
    line += ` ${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${nameOf(variable)}`;
    terms++;
  }
  if (terms > 0) writeLine(line + ending);
}

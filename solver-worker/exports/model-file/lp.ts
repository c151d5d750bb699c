import type { WriteLine } from '../../files/write-lines';
import type { NamedModel } from './named-model';
import type { Term } from './names';

/** The objective, the rows and the binaries. */
export const LP_PASSES = 3;
/** CPLEX reads lines of up to 560 characters. */
const TERMS_PER_LINE = 6;

/** CPLEX's LP format. */
export function writeLp(model: NamedModel, writeLine: WriteLine): void {
  writeLine('Maximize');
  writeTerms(model.objectiveName, gainsOf(model), '', writeLine);
  writeLine('Subject To');
  for (const { name, sense, limit, terms } of model.rows()) {
    writeTerms(name, withoutZeros(terms()), ` ${sense} ${limit}`, writeLine);
  }
  writeLine('Binary');
  for (const { name, isBinary } of model.columns()) if (isBinary) writeLine(` ${name}`);
  writeLine('End');
}

/** The objective keeps its zeros, so that it introduces every variable. */
function* gainsOf(model: NamedModel): Iterable<Term> {
  for (const { name, gain } of model.columns()) yield [name, gain];
}

/** The format cannot hold a row without terms, and such a row may be one that no plan meets. */
function* withoutZeros(terms: Iterable<Term>): Iterable<Term> {
  let isEmpty = true;
  for (const term of terms) {
    if (term[1] === 0) continue;
    isEmpty = false;
    yield term;
  }
  if (isEmpty) yield ['y_1', 0];
}

function writeTerms(name: string, terms: Iterable<Term>, ending: string, writeLine: WriteLine) {
  let line = ` ${name}:`;
  let count = 0;
  for (const [variable, coefficient] of terms) {
    if (count++ > 0 && count % TERMS_PER_LINE === 1) {
      writeLine(line);
      line = '  ';
    }
    line += ` ${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${variable}`;
  }
  writeLine(line + ending);
}

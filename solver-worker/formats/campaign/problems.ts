// Complaints about tables and columns. Each can be mended in the file, or by a read option.
import { UserError, type Remedy } from '../../model/errors';
import { leaveUnused, mismatchAt, problemAt, quote } from '../input/problems';
import type { Column, MappedTable } from './mapped-table';

export const CORRECT_MAPPING: Remedy = { kind: 'mapping' };
const MOST_LISTED = 8;

export function quotedList(texts: string[]): string {
  const shown = texts.slice(0, MOST_LISTED).map(quote);
  return [...shown, ...(texts.length > MOST_LISTED ? ['…'] : [])].join(', ') || 'nothing';
}

export function wrongTables(
  path: string,
  expected: string,
  found: readonly MappedTable[],
  remedy: string,
) {
  return mismatchAt(
    path,
    expected,
    quotedList(found.map(({ table }) => table.name)),
    `${remedy}.`,
    CORRECT_MAPPING,
  );
}

export function missingColumn(
  { table, header, columns }: MappedTable,
  what: string,
  example: string,
  ...remedies: Remedy[]
) {
  const found = quotedList(columns.map((column) => column.header).filter(Boolean));
  const advice = `Name one ${quote(example)}.`;
  return mismatchAt(
    table.place(header?.line),
    `a column for ${what}`,
    found,
    advice,
    CORRECT_MAPPING,
    ...remedies,
  );
}

export function doubtfulColumn(
  { table, header }: MappedTable,
  column: Column,
  cause: string,
  remedy: string,
) {
  return problemAt(
    table.place(header?.line, header ? column.position : undefined),
    `${cause}. ${remedy}.`,
    CORRECT_MAPPING,
    ...(column.header ? [leaveUnused(column.header)] : []),
  );
}

/** A refusal that the user can lift by one of the `answers`, each given with what it does. */
export const question = (
  place: string,
  cause: string,
  asked: string,
  answers: Record<string, string>,
  ...more: Remedy[]
) =>
  problemAt(
    place,
    cause,
    ...Object.entries(answers).map(([answer, label]): Remedy => ({
      kind: 'answer',
      question: asked,
      answer,
      label,
    })),
    ...more,
  );

export const emptiness = (place: string, name: string) =>
  problemAt(
    place,
    'it is empty, as after a failed export. Export it again or, if it has nothing to list, give it a header.',
    leaveUnused(name),
  );

export function withWayOut({ fault }: UserError, name: string): UserError {
  const hasOne = fault.remedies.some(({ kind }) => kind === 'leave-unused');
  return new UserError({
    ...fault,
    remedies: [...fault.remedies, ...(hasOne ? [] : [leaveUnused(name)])],
  });
}

/** A note that names some things, or none if there are none. */
export const listed = (what: string, names: string[]) =>
  names.length > 0 ? [`${what}: ${quotedList(names)}.`] : [];

/** The answers about a table that has a yes or no under the name of each channel. */
export const CHANNEL_FLAG_ANSWERS = {
  'yes forbids': 'let a yes rule its channel out',
  'no forbids': 'let a no or a blank rule its channel out',
};

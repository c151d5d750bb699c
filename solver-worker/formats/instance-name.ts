import { basename, resolve } from 'node:path';

export const FAMILIES = ['S1', 'S2', 'S3', 'M1', 'M2', 'L', 'XL', 'EST'];

export type Variant = 'OP' | 'ED' | 'SIM' | 'DISS';

export interface InstanceName {
  /** The name of the file or folder, without a file type. */
  readonly stem: string;
  /** Null for names outside the benchmark's convention. */
  readonly family: string | null;
  readonly variant: Variant;
}

/** Loose at the end, since the benchmark itself misspells a suffix. */
const SUFFIXES: [RegExp, Variant][] = [
  [/-CAN$/i, 'ED'],
  [/-DIS+IMILAR[A-Z]*$/i, 'DISS'],
  [/-SIMILAR[A-Z]*$/i, 'SIM'],
];

/** What a name says by convention. It labels an instance, and never decides how it is read. */
export function describeName(path: string): InstanceName {
  const stem = basename(resolve(path)).replace(/(?<=.)\.[a-z][a-z\d]{1,3}$/i, '');
  const prefix = /^([A-Z]+\d?)-\d/.exec(stem.toUpperCase())?.[1];
  return {
    stem,
    family: FAMILIES.find((family) => family === prefix) ?? null,
    variant: SUFFIXES.find(([suffix]) => suffix.test(stem))?.[1] ?? 'OP',
  };
}

import type { ReadOptions } from '../../read-options';
import type { Layout } from '../layout';
import type { Notes } from '../notes';
import type { NumbersOf } from './decimal-marks';

/** What every stage of one reading of a campaign needs. */
export interface Reading {
  readonly layout: Layout;
  readonly options: ReadOptions;
  readonly numbersOf: NumbersOf;
  readonly notes: Notes;
}

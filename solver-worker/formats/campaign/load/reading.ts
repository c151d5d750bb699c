import type { ReadOptions } from '../../read-options';
import type { NumbersOf } from './decimal-marks';
import type { Layout } from '../detect/layout';
import type { Notes } from '../notes';

/** What every stage of one reading of a campaign needs. */
export interface Reading {
  readonly layout: Layout;
  readonly options: ReadOptions;
  readonly numbersOf: NumbersOf;
  readonly notes: Notes;
}

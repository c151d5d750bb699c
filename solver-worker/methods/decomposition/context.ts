import type { GridInstance } from '../../model/instance';
import type { Random } from '../../model/random';
import type { Highs } from '../highs/runtime';
import type { Pricer } from '../pricing/pricer';
import type { Progress } from '../progress';
import type { Standard } from './standard';

/** What every part of one search works with. */
export interface SearchContext {
  readonly instance: GridInstance;
  readonly highs: Highs;
  readonly pricer: Pricer;
  readonly standard: Standard;
  readonly progress: Progress;
  readonly random: Random;
}

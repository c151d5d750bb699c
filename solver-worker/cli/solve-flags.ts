// The options that `solve` and `bench` share.
import { Option, type Command } from 'commander';
import { DEFAULT_OPTIONS, type SolveOptions } from '../methods/method';
import { DEFAULT_METHOD, METHOD_NAMES, type MethodName } from '../methods/names';
import {
  listParser,
  parseFraction,
  parseInteger,
  parsePositiveInteger,
  parsePositiveNumber,
} from './arguments';

export interface SolveFlags {
  readonly method?: MethodName[];
  readonly methods?: MethodName[];
  readonly timeLimit?: number;
  readonly gap: number;
  readonly threads: number;
  readonly seed: number;
}

export type Settings = Pick<SolveOptions, 'timeLimit' | 'gap' | 'threads' | 'seed'>;

/** Both `--method` and `--methods` work, and the help shows the `usual` one. */
export function addSolveFlags(command: Command, usual: 'method' | 'methods'): Command {
  const help = `one or more of ${METHOD_NAMES.join(', ')} (default: ${DEFAULT_METHOD})`;
  command.optionsGroup('Solving:');
  for (const name of ['method', 'methods']) {
    const option = new Option(`--${name} <names>`, help).argParser(listParser(METHOD_NAMES));
    command.addOption(option.hideHelp(name !== usual));
  }
  const { gap, threads, seed } = DEFAULT_OPTIONS;
  return command
    .option('--time-limit <seconds>', 'end each run then, with its best plan', parsePositiveNumber)
    .option('--gap <fraction>', 'count a plan this near the best as optimal', parseFraction, gap)
    .option('--threads <count>', 'the threads to use', parsePositiveInteger, threads)
    .option('--seed <number>', 'the same seed gives the same plan', parseInteger, seed);
}

export function methodsOf({ method = [], methods = [] }: SolveFlags): MethodName[] {
  const named = [...new Set([...method, ...methods])];
  return named.length > 0 ? named : [DEFAULT_METHOD];
}

export function settingsOf({ timeLimit, gap, threads, seed }: SolveFlags): Settings {
  return { timeLimit: timeLimit ?? null, gap, threads, seed };
}

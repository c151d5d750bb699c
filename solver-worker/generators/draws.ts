import { Random } from '../model/random';

export type Range = readonly [low: number, high: number];

/** A stream of draws for one purpose: the same seed and labels always give the same stream. */
export function streamOf(seed: number, ...labels: (string | number)[]): Random {
  // FNV-1a.
  let hash = 0x811c9dc5;
  for (const character of [seed, ...labels].join('/')) {
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  }
  return new Random(hash);
}

/** A whole number in the range, which may have fractional ends or be empty. */
export function wholeIn(random: Random, [low, high]: Range): number {
  return random.integer(Math.floor(low), Math.floor(Math.max(low, high)));
}

import { createHash } from 'node:crypto';
import { describeName, FAMILIES } from '../formats/instance-name';
import { groupBy } from './statistics';

export interface Selection {
  readonly filter?: RegExp;
  /** The most instances to take from each family and variant. */
  readonly sample?: number;
}

const VARIANTS = ['OP', 'ED', 'SIM', 'DISS'];

/** The chosen instances, a list for each family, from the smallest family to the largest. */
export function selectByFamily<Item extends { readonly instancePath: string }>(
  items: readonly Item[],
  { filter, sample = Infinity }: Selection,
): Item[][] {
  const entries = items
    .map((item) => ({ item, ...describeName(item.instancePath) }))
    .filter(({ stem }) => filter?.test(stem) ?? true)
    .sort((first, second) => rankOf(first) - rankOf(second));
  const chosen = groupBy(entries, rankOf).flatMap((group) => {
    const last = group.map(({ stem }) => lotOf(stem)).sort()[sample - 1];
    return group.filter(({ stem }) => !last || lotOf(stem) <= last).slice(0, sample);
  });
  return groupBy(chosen, ({ family }) => family).map((group) => group.map(({ item }) => item));
}

function rankOf({ family, variant }: ReturnType<typeof describeName>): number {
  const familyRank = family === null ? FAMILIES.length : FAMILIES.indexOf(family);
  return familyRank * VARIANTS.length + VARIANTS.indexOf(variant);
}

/** Drawn from the name alone, so a sample is the same anywhere, and part of every larger one. */
function lotOf(stem: string): string {
  return createHash('sha256').update(stem.toLowerCase()).digest('hex');
}

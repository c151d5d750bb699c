// A map with few keys, such as a client's preferences, is read as a record: each key is a column.
import { textOf } from '../input/cell';
import type { LeafColumn } from './parquet-column';
import type { Leaf } from './parquet-schema';
import type { TextCodes } from './text-codes';
import type { BatchMemory } from './table';

/** The keys of each such map, by the position of the leaf that holds them. */
export type MapKeys = ReadonlyMap<number, readonly string[]>;

export interface Column extends Leaf {
  /** For a map's values under one key. */
  readonly under?: { readonly key: string; readonly keys: Leaf };
}

/** A map with more has data for keys, and stays two lists. */
export const MOST_MAP_KEYS = 100;

/** Whether the leaf is the keys of a map of plain values that lies in no list. */
export function holdsMapKeys({ schemaPath }: Leaf): boolean {
  const [map, entry, leaf] = schemaPath.slice(-3);
  const isRepeated = schemaPath.map(({ element }) => element.repetition_type === 'REPEATED');
  return (
    schemaPath.length > 3 &&
    (map.element.converted_type ?? map.element.logical_type?.type) === 'MAP' &&
    isRepeated.indexOf(true) === schemaPath.length - 2 &&
    entry.children[0] === leaf &&
    entry.children[1]?.children.length === 0
  );
}

export function columnsOf(leaves: readonly Leaf[], mapKeys: MapKeys): Column[] {
  return leaves.flatMap((leaf, at): Column[] => {
    const names = mapKeys.get(leaf.position - 1);
    if (!names) return mapKeys.has(leaf.position) ? [] : [leaf];
    const map = leaf.header.slice(0, -leaf.element.name.length);
    return names.map((key) => ({
      ...leaf,
      header: map + key,
      under: { key, keys: leaves[at - 1] },
    }));
  });
}

/** Fills a column, as `LeafColumn` does, with each row's value under one key. */
export const valuesUnder = (key: string, keys: LeafColumn, values: LeafColumn) => ({
  fill({ capacity, numbers, codes }: BatchMemory, column: number, rows: number, texts: TextCodes) {
    for (let at = column * capacity; at < column * capacity + rows; at++) {
      const cell = values.nextItems()[keys.nextItems().map(textOf).indexOf(key)] ?? '';
      numbers[at] = typeof cell === 'number' ? cell : NaN;
      if (typeof cell !== 'number') codes[at] = texts.add(cell);
    }
  },
});

// Deals the blocks into shards. The result depends on the campaign and the seed, never on threads.
import { classOf, forEachClass } from '../../formulation/classes';
import type { Formulation } from '../../formulation/formulation';
import { GOAL } from '../../formulation/linking-rows';
import { firstOfferOf, productOf } from '../../model/offers';
import { Random } from '../../model/random';
import { sharedInt32 } from '../../model/shared-array';

/** More shards give the master more to choose from in each pass, and make it slower. */
const USUAL_SHARDS = 48;
const MOST_SHARDS = 1000;
/** Blocks move in short runs, which the cache reads much faster. */
const MOST_RUNS = 50_000;
/** A rule of this many groups of clients, or of small ones, gives each group its own shard. */
const MANY_GROUPS = 16;
/** In blocks. Beside more, one offer is too small for it to matter that it is whole. */
const LARGEST_WHOLE_GROUP = 2000;

/** Per linking row: whether it is one of many, each about a few of the clients, such as a branch's. */
export function narrowRows(
  { rows, rules, blocks }: Formulation,
  isOfClients: (rule: number) => boolean,
): Uint8Array {
  const groups = rules.map(() => new Set<number>());
  for (const { rule, group } of rows) groups[rule].add(group);
  const least = Math.min(Math.max(blocks.count / LARGEST_WHOLE_GROUP, 2), MANY_GROUPS);
  const isNarrow = groups.map(
    ({ size }, rule) => size >= least && size < blocks.count && isOfClients(rule),
  );
  return Uint8Array.from(rows, ({ rule }) => +isNarrow[rule]);
}

export function dealBlocks(
  formulation: Formulation,
  narrow: Uint8Array,
  seed: number,
): Int32Array[] {
  const { count } = formulation.blocks;
  const order = shuffledRuns(count, seed);
  const { keys, keyCount } = narrowKeys(formulation, narrow);
  const sizes = new Int32Array(keyCount + 1);
  for (let block = 0; block < count; block++) sizes[keys?.[block] ?? 0]++;

  // A group stays whole, so that its rows lie within one shard. Small groups share one.
  const [largest, smallest] = [Math.ceil(count / USUAL_SHARDS), count / MOST_SHARDS];
  const shardSizes: number[] = [];
  const places = Array.from(sizes, (size, key) => {
    const joins =
      key > 0 &&
      size < smallest &&
      shardSizes.length > 0 &&
      shardSizes[shardSizes.length - 1] < smallest;
    const first = shardSizes.length - +joins;
    const parts =
      key > 0 && size <= LARGEST_WHOLE_GROUP ? Math.min(size, 1) : Math.ceil(size / largest);
    for (let part = 0; part < parts; part++) {
      shardSizes[first + part] =
        (shardSizes[first + part] ?? 0) +
        Math.floor(((part + 1) * size) / parts) -
        Math.floor((part * size) / parts);
    }
    return { first, parts, size, dealt: 0 };
  });

  const all = sharedInt32(count);
  const next = [0];
  for (const size of shardSizes) next.push(next[next.length - 1] + size);
  const shards = shardSizes.map((size, shard) => all.subarray(next[shard], next[shard] + size));
  for (const block of order) {
    const place = places[keys?.[block] ?? 0];
    const part = Math.ceil((++place.dealt * place.parts) / place.size) - 1;
    all[next[place.first + part]++] = block;
  }
  return shards;
}

function shuffledRuns(count: number, seed: number): Int32Array {
  const length = Math.ceil(count / MOST_RUNS);
  const runs = new Int32Array(Math.ceil(count / length)).map((_, run) => run);
  const random = new Random(seed);
  const order = new Int32Array(count);
  for (let at = 0, placed = 0; at < runs.length; at++) {
    const other = random.integer(at, runs.length - 1);
    const run = runs[other];
    runs[other] = runs[at];
    for (let block = run * length; block < Math.min((run + 1) * length, count); block++)
      order[placed++] = block;
  }
  return order;
}

/** Per block: the first narrow group that it touches, from 1; or 0. */
function narrowKeys(formulation: Formulation, narrow: Uint8Array) {
  const { instance, classes, terms, rows, blocks } = formulation;
  if (!narrow.includes(1)) return { keys: null, keyCount: 0 };
  const groups = new Map<string, number>();
  const keyOfRow = rows.map(({ rule, group }, row) => {
    if (narrow[row] && !groups.has(`${rule} ${group}`))
      groups.set(`${rule} ${group}`, groups.size + 1);
    return groups.get(`${rule} ${group}`) ?? Infinity;
  });
  const keyOfClass = new Float64Array(classes.count).fill(Infinity);
  forEachClass(classes, (each) => {
    for (let term = terms.starts[each]; term < terms.starts[each + 1]; term++) {
      if (terms.row[term] !== GOAL)
        keyOfClass[each] = Math.min(keyOfClass[each], keyOfRow[terms.row[term]]);
    }
  });
  const keys = new Int32Array(blocks.count).map((_, block) => {
    let key = Infinity;
    for (
      let at = blocks.starts?.[block] ?? block;
      at < (blocks.starts?.[block + 1] ?? block + 1);
      at++
    ) {
      const client = blocks.clients?.[at] ?? block;
      for (
        let offer = firstOfferOf(instance, client);
        offer < firstOfferOf(instance, client + 1);
        offer++
      ) {
        key = Math.min(
          key,
          keyOfClass[classOf(classes, offer, client, productOf(instance, offer))],
        );
      }
    }
    return key < Infinity ? key : 0;
  });
  return { keys, keyCount: groups.size };
}

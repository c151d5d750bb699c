import { expect, test } from 'vitest';
import { MemoryCache } from '../../solver-worker/workspace/memory-cache';

test('the cache holds to its bytes, counts a shared array once, and drops the least used', async () => {
  const cache = new MemoryCache(250);
  const loaded = [];
  const get = (name, cost = new Uint8Array(100)) =>
    cache.get([name], async () => (loaded.push(name), { instance: { cost } }));
  const { instance } = await get('a');
  await get('a under a scenario', instance.cost);
  for (const name of ['b', 'a', 'c', 'a', 'c', 'b']) await get(name);
  expect(loaded).toEqual(['a', 'a under a scenario', 'b', 'c', 'b']);

  await get('huge', new Uint8Array(1000));
  for (const name of ['huge', 'b']) await get(name);
  expect(loaded.slice(5)).toEqual(['huge', 'b']);
});

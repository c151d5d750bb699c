// One pass over the clients, in the SIMD kernel and in plain JavaScript, on one thread.
//   npx tsx test/bench/kernel.ts
import { buildCore } from '../../build/core';
import { generateInstance } from '../../solver-worker/generators/generate';
import { ClientPass } from '../../solver-worker/methods/grid/pricing/client-pass';
import { Random } from '../../solver-worker/model/random';
import { plainPass } from '../support/plain-pass';
import { problemOf, randomRequest } from '../support/problems';

const ROUNDS = 21;
const median = (values) => values.sort((first, second) => first - second)[values.length >> 1];

function millisecondsOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

await buildCore();
for (const products of [15, 40]) {
  const problem = problemOf(generateInstance({ family: 'uniform', clients: 100_000, products }));
  const pass = new ClientPass(problem);
  const random = new Random(1);
  const request = randomRequest(problem, random, 0.1);
  const [simd, plain] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const prices = request.prices.map((price) => price + random.between(0, 0.05));
    const guesses = problem.thresholds.slice();
    simd.push(millisecondsOf(() => pass.run({ ...request, prices })));
    problem.thresholds.set(guesses);
    plain.push(millisecondsOf(() => plainPass(problem)));
  }
  const [fast, slow] = [median(simd), median(plain)];
  const figures = `${fast.toFixed(1)} ms against ${slow.toFixed(1)} ms`;
  console.log(`100,000 × ${products}: ${figures}, ${(slow / fast).toFixed(1)} times as fast`);
}

import { expect, it } from 'vitest';
import { generateInstance } from '../../../solver-worker/generators/generate';
import { ClientPass } from '../../../solver-worker/methods/grid/pricing/client-pass';
import { setProbe } from '../../../solver-worker/methods/grid/pricing/dual';
import {
  CloseSum,
  closeSumsAt,
  couplingAt,
  limitValueAt,
  Total,
} from '../../../solver-worker/methods/grid/pricing/pass-layout';
import { Random } from '../../../solver-worker/model/random';
import { plainPass } from '../../support/plain-pass';
import { problemOf, randomRequest } from '../../support/problems';

const SPECS = [
  { family: 'uniform', clients: 400, products: 6, offers: 'l' },
  { family: 'uniform', clients: 12_000, products: 10 },
  { family: 'realistic', clients: 500, products: 8, heavyTails: true, eligibleShare: 0.5 },
];

function expectNear(actual, expected, share) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(share * (1 + Math.abs(expected)));
}

it.each(SPECS)('gives the sums of the plain pass on %o', (spec) => {
  const problem = problemOf(generateInstance(spec));
  const pass = new ClientPass(problem);
  const { width } = problem.layout;
  const random = new Random(1);
  for (let round = 0; round < 12; round++) {
    const request = randomRequest(problem, random, 10 ** -random.between(0, 3));
    const guesses = problem.thresholds.slice();
    pass.run({ ...request, keepsThresholds: round % 4 === 3 });
    problem.thresholds.set(guesses);
    const sums = plainPass(problem);

    expectNear(pass.limitValue, sums[limitValueAt(width)], 1e-7);
    for (let j = 0; j < width; j++) {
      for (const kind of Object.values(Total)) {
        expectNear(pass.total(kind, j), sums[kind * width + j], 1e-7);
      }
      for (const kind of Object.values(CloseSum)) {
        expectNear(pass.closeSum(kind, j), sums[closeSumsAt(width, j) + kind], 1e-7);
      }
    }
    for (let line = 0; line <= 2 * width; line++) {
      for (let column = 0; column <= line; column++) {
        expectNear(pass.coupling(line, column), sums[couplingAt(width, line) + column], 1e-7);
      }
    }
  }
});

it('gives the slope and curvature that finite differences find', () => {
  const problem = problemOf(generateInstance({ family: 'uniform', clients: 300, products: 5 }));
  const pass = new ClientPass(problem);
  const request = randomRequest(problem, new Random(2), 2);
  const probeAt = (prices) => {
    pass.run({ ...request, prices });
    return setProbe(pass, { ...request, prices });
  };
  const base = probeAt(request.prices);
  const size = request.prices.length;
  const step = 1e-6;
  for (let price = 0; price < size; price++) {
    const moved = probeAt(request.prices.map((value, i) => value + (i === price ? step : 0)));
    expectNear((moved.value - base.value) / step, base.gradient[price], 1e-2);
    for (let other = 0; other <= price; other++) {
      const change = (moved.gradient[other] - base.gradient[other]) / step;
      expectNear(change, base.hessian[price * size + other], 5e-2);
    }
  }
});

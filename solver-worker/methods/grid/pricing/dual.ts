// Turns the sums of a pass into the bound, and into the smooth function that Newton minimises.
import type { ClientPass, PassRequest } from './client-pass';
import type { Probe } from './newton';
import { CloseSum, Total } from './pass-layout';
import { budgetPrice, hurdlePrice, minimumPrice, type Prices } from './prices';
import type { Problem } from './problem';

export interface DualProbe extends Probe {
  /** No plan with these products earns more, if the pass took every client. */
  readonly bound: number;
  /** How far the softness can have lifted `bound` above the relaxation's value. */
  readonly smoothingError: number;
}

/** Covers the rounding of a sum, relative to the size of its terms. */
const ROUNDING = 1e-13;

/** What opening a product is worth at these prices, before any offer. */
export function openingValue(problem: Problem, prices: Prices, product: number): number {
  const { budget, minOffers, fixedCost } = problem.products[product];
  const spendFactor = 1 + prices[hurdlePrice(problem.products.length)] * (1 + problem.hurdle);
  const allowance = prices[budgetPrice(product)] * budget;
  const duty = prices[minimumPrice(product)] * minOffers + spendFactor * fixedCost;
  return allowance - duty + ROUNDING * (allowance + duty);
}

export function limitsValue(pass: ClientPass, { softness }: PassRequest): number {
  return softness * pass.limitValue * (1 + ROUNDING);
}

/** One product's term of the bound, as a function of its own two prices alone. */
export function productProbe(pass: ClientPass, request: PassRequest, product: number): DualProbe {
  const { prices, softness } = request;
  const { budget, minOffers } = pass.problem.products[product];
  const close = (kind: number) => pass.closeSum(kind, product);
  const gain = softness * pass.total(Total.gain, product) * (1 + ROUNDING);
  const bound = openingValue(pass.problem, prices, product) + gain;
  return {
    point: Float64Array.of(prices[budgetPrice(product)], prices[minimumPrice(product)]),
    bound,
    value: bound + (softness / 2) * close(CloseSum.fractionalitySquared),
    smoothingError:
      (softness / 2) * (close(CloseSum.fractionality) - 2 * close(CloseSum.fractionalitySquared)),
    gradient: Float64Array.of(
      budget - pass.total(Total.spend, product),
      pass.total(Total.offers, product) - minOffers,
    ),
    hessian: Float64Array.of(
      close(CloseSum.costSquared) / softness,
      0,
      -close(CloseSum.cost) / softness,
      close(CloseSum.count) / softness,
    ),
  };
}

/** The whole bound, as a function of all prices. */
export function setProbe(pass: ClientPass, request: PassRequest): DualProbe {
  const { prices, weights, softness } = request;
  const { products, hurdle } = pass.problem;
  const size = prices.length;
  const last = hurdlePrice(products.length);
  const gradient = new Float64Array(size);
  const hessian = new Float64Array(size * size);
  for (let line = 0; line < size; line++) {
    for (let column = 0; column <= line; column++) {
      hessian[line * size + column] = -pass.coupling(line, column) / softness;
    }
  }

  let bound = limitsValue(pass, request);
  let value = bound;
  let smoothingError = 0;
  weights.forEach((weight, product) => {
    if (weight === 0) return;
    const own = productProbe(pass, request, product);
    const [budget, minimum] = [budgetPrice(product), minimumPrice(product)];
    const close = (kind: number) => (weight * pass.closeSum(kind, product)) / softness;
    const spending = pass.total(Total.spend, product) + products[product].fixedCost;
    bound += weight * own.bound;
    value += weight * own.value;
    smoothingError += weight * own.smoothingError;
    gradient[budget] = weight * own.gradient[0];
    gradient[minimum] = weight * own.gradient[1];
    gradient[last] += weight * (pass.total(Total.revenue, product) - (1 + hurdle) * spending);
    hessian[budget * size + budget] += weight * own.hessian[0];
    hessian[minimum * size + budget] += weight * own.hessian[2];
    hessian[minimum * size + minimum] += weight * own.hessian[3];
    hessian[last * size + budget] -= close(CloseSum.costBySurplus);
    hessian[last * size + minimum] += close(CloseSum.surplus);
    hessian[last * size + last] += close(CloseSum.surplusSquared);
  });
  return { point: prices, value, bound, smoothingError, gradient, hessian };
}

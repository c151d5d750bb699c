/** Each product's budget price and minimum price in turn, and last the hurdle's. None is negative. */
export type Prices = Float64Array;

export const budgetPrice = (product: number) => 2 * product;
export const minimumPrice = (product: number) => 2 * product + 1;
export const hurdlePrice = (products: number) => 2 * products;
export const priceCount = (products: number) => 2 * products + 1;

/** An offer's priced margin is `returnFactor × return − costFactor × cost + bonus`. */
export interface MarginRule {
  readonly returnFactor: number;
  /** What a unit of any spending costs once the hurdle is priced. */
  readonly spendFactor: number;
  readonly costFactors: Float64Array;
  readonly bonuses: Float64Array;
}

export function marginRule(prices: Prices, hurdle: number): MarginRule {
  const products = (prices.length - 1) / 2;
  const onHurdle = prices[hurdlePrice(products)];
  const spendFactor = 1 + onHurdle * (1 + hurdle);
  const costFactors = new Float64Array(products);
  const bonuses = new Float64Array(products);
  for (let product = 0; product < products; product++) {
    costFactors[product] = spendFactor + prices[budgetPrice(product)];
    bonuses[product] = prices[minimumPrice(product)];
  }
  return { returnFactor: 1 + onHurdle, spendFactor, costFactors, bonuses };
}

// The two kinds of pricing pass, as column generation calls them.
import { sharedFloat64 } from '../../../model/shared-array';
import type { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import { marginFactors } from '../packing/coefficients';
import { BLOCK_SEARCH } from '../tuning';
import type { Pass } from './column-generation';
import type { Groups } from './groups';

/** `effort` multiplies the nodes that a hard block may take. */
export function overBlocks(
  context: BlockContext,
  base: Assignment,
  dropsBase: boolean,
  effort = () => 1,
  packing = context.packing,
): Pass {
  const { limits, team, search } = context;
  const blocks = packing.shards.reduce((count, shard) => count + shard.blocks.length, 0);
  const { coefficients, shards } = packing;
  return (terms) => {
    const factors = marginFactors(coefficients, terms.prices, base.open);
    const spreads = limits.spreadsWithin(terms.radii, sharedFloat64(coefficients.products.length));
    const mostNodes = BLOCK_SEARCH.cutNodes * effort();
    const turn = search.random.integer(0, 2 ** 20);
    search.charge((3 * base.offers.length * blocks) / context.formulation.blocks.count);
    const pass = {
      ...terms,
      packing,
      factors,
      spreads,
      mostNodes,
      turn,
      dropsBase: dropsBase && !terms.previous,
    };
    return team.run('priceBlocks', pass, shards.length);
  };
}

/** The groups' own rows must hold in the base plan. Their `blockPrices` only steer the search. */
export function overGroups(
  { packing, team, search }: BlockContext,
  base: Assignment,
  groups: Groups,
  blockPrices: Float64Array,
  mostNodes: number,
): Pass {
  const ownPrices = blockPrices.map((price, row) => groups.isOwn[row] * price);
  return (terms) => {
    const prices = terms.prices.map((price, row) => price + ownPrices[row]);
    const factors = marginFactors(packing.coefficients, prices, base.open);
    const slacks = prices.map((_, row) => base.slack(row));
    search.charge(10 * base.offers.length);
    const pass = {
      ...terms,
      packing,
      groups,
      ownPrices,
      limits: base.limits,
      slacks,
      factors,
      mostNodes,
    };
    return team.run('priceGroups', pass, groups.partStarts.length - 1);
  };
}

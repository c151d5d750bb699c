// The constants of the search over products, with their reasons. A tick is about 10 ns of work.

export const PRODUCT_SEARCH = {
  /** The root's cuts stop when the master is this near its best point, as a share of the scale. */
  rootGap: 0.001,
  /** With dear cuts, branching gains more for the same time. */
  rootGapWithDearCuts: 0.003,
  mostRootRounds: 100,
  /** Strong branching tries this many products, the most fractional first. */
  mostBranchesTried: 8,
  /** A small campaign is proven before a dive would be of use. Each later one comes at twice the work. */
  ticksBeforeFirstDive: 8e6,
  diveSpacing: 2,
  /** A dive that ends at a set without a plan tries again with that set's cut, this often at the most. */
  mostDivesInARow: 10,
  /** A set's plan can be dear, so with dear cuts it must promise this share of the scale to be dived for. */
  gainWorthADearDive: 0.03,
  /** The last hundredths of a set's gap can take long, so below this share the other sets come first. */
  smallGap: 0.0005,
  /** HiGHS starts afresh in each turn, so the turns must be few. */
  mipSpacing: 3,
  /** Once the gap is proven, a little more work aims at this share of it. */
  polishedShareOfGap: 0.01,
  /** Of the ticks before the proof. Ticks are rough, so this leaves room under a fifth of the time. */
  polishingShare: 0.1,
};

/** Where each product makes only a few offers, prices mislead about set after set. */
export const WHOLE_MODEL = {
  /** Above this, HiGHS spends many seconds on the root alone. */
  mostOffers: 6000,
  /** Fewer sets than this say that the gap is inside them, where the pricers beat HiGHS. */
  leastSets: 10,
  /** Unless it is this wide: then each of the sets would need a MIP of its own. */
  wideGap: 0.02,
  /** The first turn's. Both grow by `growth`, so that whichever search is faster ends the run. */
  ticks: 2.5e7,
  nodes: 300,
  growth: 4,
};

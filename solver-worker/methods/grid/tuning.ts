// The grid pricer's constants, with their reasons. None decides whether a bound is valid: they set
// only where the effort goes. A tick is about 10 ns of work. Tolerances stand with their arithmetic.

/** A pass of the kernel over the clients. */
export const PASSES = {
  /** Enough that claiming a part costs nothing beside it. */
  cellsPerPart: 24_000,
  /** Each part has its own sums, which are added up after every pass. */
  mostParts: 32,
  /** Those grow as the square of the products. */
  mostDoublesInSums: 4_000_000,
  /** A smaller problem is solved before a new thread has started. */
  leastCellsForHelpers: 100_000,
  /** Clients are shuffled in this many runs, which the cache reads far faster than single ones. */
  mostRuns: 20_000,
  /** Enough for the size of a typical margin. */
  clientsForScales: 5000,
};

/** The search for prices. */
export const NEWTON = {
  /** As a share of the typical margin. Softer takes longer steps, and needs more stages. */
  firstSoftness: 0.08,
  /** Of the softness, from stage to stage. The last stage's prices are then still a good start. */
  sharpening: 4,
  /** A stage ends once it could gain only this share of its smoothing error. */
  stageAccuracy: 0.1,
  /** These only end a search that does not settle. */
  mostStages: 16,
  mostStepsPerStage: 60,
  mostRounds: 30,
  /** The function is only piecewise quadratic, so the first step is held back a little. */
  firstDamping: 0.02,
  /** A step is kept if it earns this share of what its slope predicted. */
  sufficientDecrease: 1e-3,
  /** In offers: close enough to round the fractional plan, or to report its prices. */
  imbalance: 0.1,
  /** Of the clients, but at least `leastSample`. The whole then often needs one pass. */
  sampleShare: 1 / 16,
  leastSample: 6000,
  /** A sample is priced only if it is this many times smaller. */
  leastSamplingGain: 4,
  /** As a share of the bound. Chance errs by more. */
  sampleAccuracy: 1e-4,
  /** A closed product's term in a cut only steers, so this share of it will do. */
  closedTermAccuracy: 0.02,
  mostClosedSteps: 12,
  /** As a share of the bound, for the prices that a run reports. */
  reportedAccuracy: 1e-5,
  /** For those. The search ends far sharper, where Newton's steps are tiny. */
  restartSoftness: 0.005,
};

/** Cuts on the open products. */
export const CUTS = {
  /** A cut need only be as exact as this share of what it takes off the master's bound. */
  accuracy: 0.2,
  /** That accuracy stays between these shares of the objective's scale. */
  finest: 3e-5,
  coarsest: 4e-3,
  /** An infeasible point is priced this far below the cutoff, so that its cut reaches others too. */
  cutoffDepth: 0.1,
  /** Knapsack cuts are dear, so linear cuts must first have misled about this many sets. */
  setsBeforeKnapsacks: 2,
  /** Beside more offers, it hardly matters that each is whole. */
  mostCellsForKnapsacks: 50_000,
  /** Of the bundle method, for such a cut's prices. */
  knapsackRounds: 30,
};

/** One set of open products. */
export const SETS = {
  /** With whole profits, a bound this exact nearly always rounds down to the same number. */
  wholeTolerance: 0.02,
  /** Otherwise. Fixing offers by reduced cost gains from every digit. */
  relativeTolerance: 1e-8,
  /** A dive plans a set only if it may beat the incumbent by this share. */
  gainWorthADive: 0.002,
  /** HiGHS's first turn comes sooner where the knapsacks are known to see little. */
  ticksBeforeMip: { fewCosts: 4e6, hurdleBinds: 3e7, otherwise: 3e8 },
  /** And never before the first cores have been listed. */
  scansBeforeMip: 4,
};

/** The offers that branch and price may change. Their depth doubles from round to round. */
export const CORES = {
  firstDepth: 4,
  /** Of the first round. They double with the depth. */
  firstTicks: 2e6,
  /** The first core is exact if that takes no more offers than this. */
  small: 400,
  /** A later one may have this many for each unit of depth and each product. */
  exactOffersPerDepth: 50,
  /** The tree's share of the work is larger where it can prove the set. */
  treeShares: { exact: 4, varied: 1 },
  /** A core takes offers of each, so that a budget can be filled to the last unit. */
  costClasses: 4,
  /** A sample this large has close calls enough for a shallow core. */
  clientsPerDepth: 25_000,
  clientsPerReview: 500,
};

/** Branch and price on a core, with a knapsack for each product. */
export const KNAPSACKS = {
  /** Of the bundle method: many at the root, whose prices every node starts from. */
  firstRounds: 10,
  rootRounds: 60,
  nodeRounds: 10,
  diveRounds: 4,
  sweepsPerRound: 8,
  /** The method ends when a step could close only this share of the way to the cutoff. */
  leastProgress: 0.02,
  /** The knapsacks together may be this share of that way from exact. */
  accuracy: 0.02,
  /** That way counts as at most this share of the bound. */
  longestWay: 1e-4,
  firstStepShare: 0.3,
  /** The step grows after one that earns half its prediction, and shrinks after a loss. */
  growth: 2,
  shrinkage: 0.95,
  /** Per product. More only slow the sweeps. */
  mostIdleColumns: 6,
  /** Of a knapsack's linear relaxation. */
  mostPriceSteps: 16,
  /** Past this many in all, a knapsack ends with a valid but weaker bound. */
  mostStates: 10_000,
  /** A longer list is set aside, and a second one meets it in the middle. */
  statesInFirstHalf: 64,
  /** Many small neighbourhoods find more than a few deep ones. */
  nodesPerNeighbourhood: 20,
  mostProductsFreed: 4,
  mostClientsFreed: 0.3,
  /** Each half of the pair search has 2 to this power of subsets. */
  mostMovesPerHalf: 12,
  /** Once the open nodes take this much, the search goes depth first, which adds almost none. */
  mostTreeBytes: 100e6,
};

/** HiGHS's turns at a set. Their depth grows by `deepening`. */
export const MIP = {
  firstDepth: 2,
  deepening: 3,
  nodesPerDepth: 20,
  /** A larger one could exhaust HiGHS's memory, and take the best plan down with the run. */
  largestCore: 150_000,
  /** The move model is small, and its nodes are cheap. */
  moveNodesPerDepth: 500,
  /** HiGHS takes many seconds on the root of a larger move model, so a core goes first. */
  moveKindsPerDepth: 500,
  /** These bound the time that listing the moves takes. */
  movesPerDepth: 100_000,
  mostOffersInMoves: 1_000_000,
  /** Moves between two classes are told apart by this many gains; worse ones count as the last. */
  gainsKept: 5,
  /** Two moves of one client can clash, so a core gets some to spare. */
  spareMoves: 3,
  /** Costs count as few if a sample has no more, and at least so many offers of each. */
  mostCostClasses: 150,
  leastOffersPerClass: 8,
  sampleClients: 200,
};

/** What steps are charged. */
export const TICKS = {
  /** Beside its cells. */
  perPass: 2000,
  perMasterSolve: 3000,
  perCellScanned: 2,
  /** Of the pair search. */
  perSubset: 25,
  /** No step that scans every client, and hands in a plan, takes more. */
  perCellOfLongestStep: 6,
};

// The block pricer's constants, with their reasons. None decides whether a bound is valid: they set
// only where the effort goes. A tick is about 10 ns of work. Tolerances stand with their arithmetic.

/** How blocks are dealt into the parts of a pass. */
export const SHARDS = {
  /** A shard is about 10 ms of a pass, which keeps threads level and a stop quick. */
  offers: 25_000,
  /** Enough to share out a small campaign. */
  fewest: 8,
  /** Each shard has its own arrays, which every task is sent. */
  most: 500,
  /** Blocks are shuffled in this many runs, which the cache reads far faster than single blocks. */
  mostRuns: 50_000,
  /** A smaller campaign is solved before a new thread has started. */
  leastOffersForHelper: 2000,
  /** About what the shards hold, for the pool of threads to allow for. */
  bytesPerOffer: 50,
  /** Enough for the size of a typical offer, which only sets scales. */
  gainsSampled: 5000,
};

/** The search for one block's best set. */
export const BLOCK_SEARCH = {
  /** By then the linear programme would have been quicker, so the block goes to branch and cut. */
  depthFirstNodes: 160,
  /** A node of the search in one word is this many times cheaper, so it may take more. */
  wordNodesPerNode: 4,
  /** Of branch and cut. A block that needs more counts at its bound, until that comes to matter. */
  cutNodes: 1000,
  /** The most by which those nodes are then multiplied. */
  mostEffort: 100,
  /** Under general rows, each node bounds all the candidates anew, so with more the linear programme wins. */
  mostGeneralCandidates: 80,
  /** Enough to get a block's minimums met, where a good set will do. */
  roughNodes: 16,
  /** A block with more sets near its best than this finds has all its offers left free. */
  markingNodes: 400,
  /** More are windows, of which a cover by parts sees too little to shorten the list. */
  fewCounters: 24,
  /** What a pivot costs, in nodes of about 10 ticks. */
  nodesPerPivot: 10,
  /** Without any set yet, branch and cut goes on this many times longer. */
  patience: 20,
  /** A larger tableau takes too long for a pivot, and its node keeps its bound so far. */
  mostCells: 4_000_000,
  /** A child node drops rows with this much room, in their largest coefficients. Few come back. */
  ampleRoom: 0.3,
  /** Neighbouring windows say much the same, so only the worst few join at a time. */
  countersPerRound: 6,
  /** After this many new cliques, most other broken rows will be mended too. */
  manyCliques: 4,
};

/** The greedy plan and its repair. */
export const FLOOR = {
  /** How often the prices of wide rows catch up with the blocks seen. */
  paceUpdates: 400,
  /** A row with fewer is paced by its own items, as the blocks do not bring them evenly. */
  fewItems: 2000,
  /** In strays. It caps a price at about 150 typical offers. */
  longestLead: 5,
  /** A lead is divided by the root of this less the progress. Nearer 1, the end is erratic. */
  horizon: 1.7,
  /** In strays. Pacing lags, so a hard row that nothing else guards aims inside its limit. */
  margin: 0.3,
  /** The part of the pass whose mean prices start column generation. */
  steadySpan: [0.2, 0.85],
  /** Large campaigns are filled in lanes side by side, each with its share of every limit. */
  mostLanes: 4,
  blocksPerLane: 40_000,
  /** Of each row. A smaller share would be filled badly. */
  leastItemsInLane: 2000,
  /** Sets of products are tried on this many blocks, this often at the most. */
  blocksForChoosing: 2500,
  mostSets: 12,
  /** A sample that misses a limit by less may only be unlucky. */
  mendableStrays: 1,
  /** Of a broken row, in typical offers. Starting low lets the cheapest changes mend it. */
  firstWeight: 0.2,
  /** At each review of a row that is still broken. */
  weightGrowth: 1.4,
  reviewsPerSweep: 6,
  leastBlocksPerReview: 150,
  /** In typical offers. Without it, nothing would bother to mend a tiny excess. */
  fixedCharge: 0.25,
  /** A repair that takes longer than these is better left until there are prices. */
  mostSweeps: 40,
  repairTicks: 3e6,
  repairTicksPerOffer: 20,
};

/** The samples that give a large campaign its first prices. */
export const SAMPLES = {
  /** All the samples together then cost under half a pass. */
  growth: 8,
  /** A smaller one says no more than the floor's pacing does. */
  leastBlocks: 1200,
  /** So that threads can share a sample. */
  leastShards: 4,
  /** A row with fewer offers at stake in a sample keeps its price. */
  leastItems: 25,
  /** If such rows hold more of what is at stake, the sample is not worth pricing. */
  mostUnseen: 0.25,
  /** In strays. Limits that the floor could not meet are eased, as a sample may have no plan. */
  easing: 0.5,
  mostRounds: 6,
  /** A sample that misses its limits by more, as a share of its bound, has runaway prices. */
  mostInfeasibility: 0.01,
  /** In standard errors of a sample's price. */
  radius: 3,
};

/** The columns that a block gets. */
export const POOL = {
  /** Enough to spread ties and to round with. More make every pass slower. */
  setsPerSearch: 6,
  /** Beside those that the master is using. */
  mostColumns: 8,
};

/** The method of multipliers. */
export const MASTER = {
  /** A row's price crosses its radius when the root of its units, over this, have changed. */
  stiffness: 0.5,
  /** Of that stiffness, while a price keeps its direction and when it turns. */
  speedUp: 1.15,
  slowDown: 0.7,
  /** Beyond these multiples, the units' steps get too short or the prices too slow. */
  mostBoost: 30,
  leastBoost: 0.1,
  /** Sweeps between reviews. A review visits every unit, and a sweep only those in doubt. */
  firstReview: 3,
  longestReview: 12,
  mostSweeps: 3000,
  /** Its pool is only good near the old prices, so more accuracy would be wasted. */
  shareOfDecrease: 0.03,
  /** A round that moves the bound by less than this share of what seemed left is idle. */
  idleShare: 0.02,
  /** In entries visited, and so many more for each of the pool's: about what a pass takes. */
  work: 2e7,
  workPerEntry: 60,
  /** In tolerances: how far the mixture may miss its limits, while it is cheap to do better. */
  imbalance: 3,
  balancingWork: 2e6,
};

/** How far prices may move in a round. The pool is exact within their radii. */
export const TRUST_REGION = {
  /** The first radii, as shares of the floor's prices, an earlier run's, and a cut's. */
  floorError: 0.05,
  earlierError: 0.01,
  cutError: 0.03,
  /** A radius is a share of the price plus this many typical offers, so that a price of 0 can move. */
  idlePrice: 0.3,
  /** No first radius is a larger share. A row of this many items starts with twice the usual one. */
  largestError: 0.5,
  noisyItems: 6400,
  /** In radii. The pool guides well a little beyond them, and overshoots much further. */
  box: 3,
  /** For a first round whose bound is far from the floor. */
  widestBox: 20,
  /** For a first round after a sample, whose radii are small. */
  sampledBox: 8,
  /** Of the radius of a price that was held back, and twice that if it was again. */
  growth: 4,
  /** In moves: the radius of a price that follows one that was held back. */
  following: 1.3,
  /** In moves: that of any other. */
  settling: 0.5,
  /** Smaller radii make a smaller pool, and so a quicker round. */
  shrinking: 0.3,
  /** The units that a priced row keeps, so that its plan can be rounded. */
  nearTies: 20,
};

/** When column generation stops. */
export const PRICING = {
  /** It first leaves the rest of the gap to the plan, and goes on only if that needs more. */
  firstShareOfGap: 0.4,
  fineShareOfGap: 0.03,
  /** Few large blocks can leave the master's mixture unsettled long after its prices are. */
  mostIdleRounds: 2,
  /** As shares of the bound: at a gap of 0, for a dive, and for the prices that a run reports. */
  finest: 1e-7,
  rough: 1e-3,
  reported: 3e-5,
  /** Prices that have not settled by then will not, and the plan may still prove the gap. */
  mostRounds: 40,
  /** Unsettled prices get a quick plan while the incumbent is this far from the bound. */
  earlyPlanGap: 0.04,
};

/** Ejection chains. */
export const CHAINS = {
  /** By level. Each is about six times the work of the one before. */
  efforts: [
    { scanned: 24, widths: [3, 2, 1] },
    { scanned: 40, widths: [4, 3, 2, 1] },
    { scanned: 60, widths: [8, 4, 2, 2, 1] },
    { scanned: 100, widths: [12, 6, 3, 2, 1, 1] },
  ],
  /** A broken row first weighs these multiples of its price and of a typical offer. */
  priceWeight: 2,
  scaleWeight: 0.3,
  /** After each round. All rows grow, or mending one would break the next without end. */
  brokenGrowth: 9,
  otherGrowth: 3,
  /** In typical offers, as in the floor's repair. */
  fixedCharge: 0.25,
  /** A row with this many times the usual moves is left for last. */
  wideRow: 15,
  /** Listed in a round, with so many more for each row. Cheap moves are then plenty. */
  moves: 10_000,
  movesPerRow: 100,
  /** In typical offers: a share with more room does not notice a chain's change of its total. */
  nearLimit: 10,
};

/** Large neighbourhood search. */
export const NEIGHBOURHOODS = {
  /** At first. Branch and cut then takes a few milliseconds, and both grow by level. */
  moves: 60,
  nodes: 500,
  nodeGrowth: 3,
  /** Of a draft that breaks hard rows, and its growth with each batch that leaves some broken. */
  insistence: 1.5,
  insistenceGrowth: 2,
  /** The moves are spread over about this many rows. */
  rowsSpanned: 10,
  /** The share of cheap moves left out, so that neighbourhoods differ. */
  skipped: 0.3,
  /** A batch has one for each so many tight rows, within these bounds. */
  rowsForEach: 8,
  fewest: 4,
  most: 400,
};

/** From a fractional plan to a proven one. */
export const PLANNING = {
  /** In rounding, of an error in a row without a price beside one with a typical price. */
  unpricedImportance: 0.1,
  /** Of chains, before the repair takes over: for a quick plan, and otherwise. */
  earlyMendingRounds: 1,
  mostMendingRounds: 4,
  /** In typical offers. A plan that cannot be mended is rounded again, further inside its limits. */
  margins: [0, 0.05, 0.25, 1.5],
  /** A row with fewer, unless they are a fifth of the pool, would pay too much for a margin. */
  unitsForMargin: 100,
  /** A step that closes less of what is missing has failed. Two failures end its level. */
  fairGain: 0.02,
  /** Of its price, at each level: the radius of a row whose unused room is a fair part of the gap. */
  wastefulRadius: 0.05,
  /** HiGHS's first turn. It comes soon in a small campaign, where it is the quicker. */
  ticksBeforeMip: 1e7,
  ticksBeforeMipPerOffer: 5000,
  /** Of that turn, and three times more in each later one. A larger root can take minutes. */
  coreOffers: 5000,
  coreNodes: 1000,
};

/** Groups of blocks that are solved as one. */
export const GROUPS = {
  /** Of a pass. */
  parts: 200,
  /** Tight rows cost a plan up to about this many times the room that it leaves in them. */
  passedOn: 5,
  /** Per block. The second is only for a group whose proof lacks some block's further sets. */
  efforts: [
    { sets: 16, nodes: 160 },
    { sets: 256, nodes: 3000 },
  ],
  /** As many as fit the bit sets of a packed programme. */
  mostAlternatives: 300,
  /** Of a group's branch and cut, and five times more at each level. */
  nodes: 3000,
  /** As a share of each other price: whole groups want nearly the prices that their blocks did. */
  radius: 0.02,
  /** At slightly other prices, a plan may lose this much more than the best and be a column. */
  tiltedSlack: 0.3,
};

/** Cuts on the open products. */
export const CUTS = {
  /** Cuts come from a sample only if that is this many times smaller. */
  leastSamplingGain: 3,
  /** A sample says too little about each group of a rule with this many. */
  manyGroups: 16,
  /** The units of a cut's master. More need fewer passes, and make it slower. */
  answers: 128,
  /** Later cuts start from a neighbour's prices, and need few. */
  mostFirstPasses: 20,
  mostPasses: 4,
  /** In entries visited: a small part of a pass over the sample. */
  masterWork: 1e6,
  /** Prices are tried this part of the way to the master's, which stops zigzagging. */
  step: 0.6,
  /** Of the radii, after a step that did not help. */
  shrinking: 0.6,
  /** How far a nearby point's prices may be off, as a share of them. */
  priceError: 0.3,
  /** Of the latest move, in the running mean that widens those radii. */
  swingWeight: 0.2,
  /** In price scales. At the edge of the feasible points, prices would grow without end. */
  highestPrice: 5,
  /** A point with a price above this share of that is taken to have no plan. */
  nearCeiling: 0.5,
  /** In typical offers: what a block pays to be excused its minimums. */
  fine: 100,
  /** A block's relaxation stops adding rows here, which only weakens its cut. */
  mostCells: 1_000_000,
  /** A cut need only be as exact as this share of what it takes off the master's bound. */
  accuracy: 0.3,
  /** That accuracy stays between these shares of the objective's scale. */
  finest: 3e-4,
  coarsest: 5e-3,
  /** An infeasible point is priced this far below the best, so that its cut reaches others too. */
  cutoffDepth: 0.1,
  /** The same for a set, whose passes are over all the blocks. */
  setCutoffDepth: 0.05,
  /** Cuts are made this far towards a core point (Magnanti and Wong, 1981), for the products in doubt. */
  inset: 0.05,
  /** That point is the running mean of those priced. */
  corePointStep: 0.1,
};

/** The sample that cuts are estimated on, and the proof that corrects it. */
export const CUT_SAMPLE = {
  /** By value, as returns have heavy tails. */
  strata: 32,
  blocksPerStratum: 40,
  calibrationSweeps: 40,
  /** No step of calibration changes a block's weight by more than e to this power. */
  largestTilt: 0.1,
  /** About what a corrected estimate is still off by, as a share of the objective's scale. */
  error: 0.001,
  /** Errors count for a cut whose weight of profit is within this logarithm of theirs. */
  likePrices: 0.3,
  /** As if this many cuts had shown no error. */
  trust: 0.05,
  /** Sets listed at a time, to choose the next cut by. */
  enoughPoints: 100,
  /** A cut from this many blocks takes about as long as a node of the master. */
  blocksPerNode: 80,
  nodeGrowth: 1.3,
  /** A cut is worth making if it spares pricing more sets than this. */
  passesPerCut: 2,
};

/** Shares of a count. */
export const WHOLE_SHARES = {
  /** In typical offers. Each is a pass, and together they show how the bound falls away from the best total. */
  tolls: [0, -0.3, -0.06, -0.015, 0.015, 0.06, 0.3],
};

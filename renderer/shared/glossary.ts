import type { MethodName } from '../../solver-worker/methods/names';

/** The app's terms in an analyst's words. `<Term>` shows them where they appear. */
export const GLOSSARY = {
  instance: {
    label: 'Campaign',
    meaning: 'One month’s scores and date, with one current plan. Its what-ifs are kept under it.',
  },
  project: {
    label: 'Project',
    meaning:
      'What lasts from month to month: your rules, costs, opt-outs, list settings and history.',
  },
  plan: {
    label: 'Plan',
    meaning:
      'Which client gets which offer. It is out of date once its scores, rules, opt-outs, history or date change.',
  },
  optOut: {
    label: 'Opt-out',
    meaning:
      'A client who must not be contacted. The project keeps every list of them, until you remove it.',
  },
  run: { label: 'Run', meaning: 'One solve, of a plan or of a what-if.' },
  profit: {
    label: 'Profit',
    meaning:
      'The expected return of all offers, less their cost and the fixed costs of the products that open.',
  },

  goal: {
    label: 'Goal',
    meaning:
      'What the plan makes as large as it can: the profit, unless the campaign names another measure. Penalties are taken off it.',
  },
  bound: {
    label: 'Best possible profit',
    meaning:
      'A proven ceiling: no plan that follows the rules can do better than this. Under another goal or with penalties, it is a ceiling on the goal less the penalties.',
  },
  gap: {
    label: 'Gap',
    meaning:
      'The most that a better plan could still add, in money or as a share of the best possible profit.',
  },
  offer: {
    label: 'Offer',
    meaning:
      'One product put to one client, perhaps by a channel and on a date. A client gets a product at most once.',
  },
  attribute: {
    label: 'Attribute',
    meaning:
      'A column of the clients, the products or the offers, such as Segment or Channel. Rules filter and group by it, and mailing lists can include it.',
  },
  rule: {
    label: 'Rule',
    meaning:
      'Something that every plan must keep to: a limit on a figure, a ban on two offers together, or an offer that needs another.',
  },
  group: {
    label: 'Group',
    meaning:
      'One of the parts that a rule holds for separately, such as a branch, a household or a client. The tightest is the one nearest to its limit.',
  },
  penalty: {
    label: 'Penalty',
    meaning:
      'Makes a rule soft: a plan may miss it, and each unit missed costs this much of the goal.',
  },
  price: {
    label: 'Worth of one more',
    meaning:
      'What the goal gains when a limit is eased by one step: the rule’s price. It is an estimate for a small change; a sweep gives exact figures.',
  },
  history: {
    label: 'History',
    meaning:
      'Contacts already made. They count in rules with a window of days and in conflicts, and cost nothing.',
  },
  controlGroup: {
    label: 'Control group',
    meaning:
      'Clients drawn at random from the plan, who get nothing and are listed apart, so that you can measure what the offers brought.',
  },
  clash: {
    label: 'Clash',
    meaning: 'A few rules that no plan can meet together, though it could without any one of them.',
  },
  ranking: {
    label: 'Ranking by score',
    meaning:
      'Planning without optimising: sort the offers by what each adds to the goal, and take each in turn if the rules still allow it. Minimums are served first, and products that do not pay their way are dropped.',
  },
  hurdle: {
    label: 'Hurdle rate',
    meaning:
      'The least return that the whole campaign must make on what it spends. At 10%, every 100 spent must bring back 110.',
  },
  budget: {
    label: 'Budget',
    meaning: 'The most that a product’s offers may cost. Its fixed cost comes on top.',
  },
  minimum: {
    label: 'Minimum offers',
    meaning: 'A product that opens must be offered to at least this many clients.',
  },
  valuePerSale: {
    label: 'Value per sale',
    meaning: 'What one sale earns. Times the probability, it is an offer’s expected return.',
  },
  valueScale: {
    label: 'Returns at',
    meaning: 'A percentage of the expected returns in the scores: 110 makes them a tenth higher.',
  },
  fixedCost: {
    label: 'Fixed cost',
    meaning: 'Paid once if a product opens, however many offers it makes.',
  },
  contactLimit: {
    label: 'Offers per client',
    meaning: 'The most offers that one client may get in this campaign.',
  },
  pairs: {
    label: 'Products that exclude each other',
    meaning:
      'A pair of products that take each other’s sales (a cannibal pair). At most one of them may open.',
  },
  open: {
    label: 'Open product',
    meaning: 'A product that is part of the plan. A closed one makes no offers and costs nothing.',
  },
  margin: { label: 'Margin', meaning: 'An offer’s expected return less its cost.' },
  contribution: {
    label: 'Contribution',
    meaning: 'What a product adds to the profit: its return less its spend and its fixed cost.',
  },
  whatIf: {
    label: 'What-if',
    meaning:
      'A plan solved again with a change to its rules. Nothing else changes, unless you keep it.',
  },
  family: {
    label: 'Family',
    meaning:
      'The benchmark’s size class, from the file’s name: S1 has 100 clients, L 10,000, and XL and EST up to 100,000.',
  },
  variant: {
    label: 'Variant',
    meaning:
      'How the benchmark chose a file’s cannibal pairs, from its name: none in the original, or by distance, similarity or dissimilarity.',
  },
  method: { label: 'Method', meaning: 'The way in which Offerplan searches for the best plan.' },
};

export type TermName = keyof typeof GLOSSARY;

export const METHOD_GUIDE = {
  decomposition: {
    label: 'Decomposition',
    meaning: 'Finds the best plan and proves it, at any size. Use this unless you are comparing.',
  },
  milp: {
    label: 'MILP',
    meaning: 'Gives the whole campaign to a general solver. Proves too, but suits small ones only.',
  },
  gates: {
    label: 'GATeS',
    meaning: 'Breeds and refines many plans. Often comes close to the best, but proves nothing.',
  },
  tabu: {
    label: 'Tabu',
    meaning: 'Improves one plan by small changes, step by step. Proves nothing.',
  },
  hr1: {
    label: 'H-R1',
    meaning: 'Picks the products by a rule of thumb, then assigns the clients. Proves nothing.',
  },
  hr2: {
    label: 'H-R2',
    meaning: 'Like H-R1, with another rule for picking the products. Proves nothing.',
  },
};

/** The others never know the best possible profit, however long they run. */
export const canProve = (method: MethodName) => method === 'decomposition' || method === 'milp';

export const methodLabel = (method: MethodName) => METHOD_GUIDE[method].label;

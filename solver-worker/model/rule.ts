// A rule is a plain record: it is stored in scenarios, and edited in the window. See docs/rules.md.
import { UserError } from './errors';

/** Keeps the offers whose attribute meets a criterion such as `email; sms`, `not call` or `>= 65`. */
export interface Filter {
  readonly attribute: string;
  readonly criterion: string;
}

interface Named {
  /** No two rules of a campaign share one. */
  readonly name: string;
  /** Kept, but without effect. */
  readonly off?: boolean;
}

/**
 * What a sum is divided by: the number of offers, the same sum over the whole plan or over all the
 * offers of the group, or another sum over the same offers.
 */
export const FORMS = ['average', 'share', 'group-share', 'ratio'] as const;

/** Bounds a figure of the chosen offers that match. With neither bound, it is only reported. */
export interface LimitRule extends Named {
  readonly kind: 'limit';
  /** One of `MEASURES`, or a numeric attribute. */
  readonly measure: string;
  /** Absent for the sum. */
  readonly form?: (typeof FORMS)[number];
  /** The measure that a ratio divides by. */
  readonly over?: string;
  /** `Client`, other attributes or calendar periods, for one limit on each of their values. */
  readonly per?: readonly string[];
  /** A number, or the column that gives each group its own. A share is a fraction. */
  readonly min?: number | string;
  readonly max?: number | string;
  /** For a plain sum per product: a closed product is exempt from `min`. */
  readonly ifOpen?: boolean;
  readonly withinDays?: number;
  /** Makes it soft: each unit missed costs this much of the goal. */
  readonly penalty?: number;
  /** A day number, or a date such as `2027-03-04`. */
  readonly from?: number | string;
  readonly to?: number | string;
  readonly where?: readonly Filter[];
}

/**
 * About two offers to one client, of which `then` comes from 0 to fewer than `daysApart` days after
 * `first`, or at any time. A conflict bans the two together. Under only-with, `then` needs `first`.
 */
export interface SequenceRule extends Named {
  readonly kind: 'conflict' | 'only-with';
  readonly first: readonly Filter[];
  readonly then: readonly Filter[];
  readonly daysApart?: number;
  /**
   * The two offers may also go to two clients who share these attributes, such as a household. With
   * a calendar period, both must fall in one.
   */
  readonly per?: readonly string[];
}

export type Rule = LimitRule | SequenceRule;

interface StandardMeasure {
  readonly synonyms: readonly string[];
  /** What an offer adds to it: each of these columns times its factor, where null counts 1. */
  readonly parts: readonly (readonly [column: string | null, factor: number])[];
}

/** The measures that need no column of the user's. */
export const STANDARD_MEASURES = {
  offers: {
    synonyms: [
      'offer',
      'contacts',
      'contact',
      'count',
      'assignments',
      'number of offers',
      'volume',
    ],
    parts: [[null, 1]],
  },
  spend: { synonyms: ['cost', 'costs', 'spending', 'budget'], parts: [['Cost', 1]] },
  return: {
    synonyms: ['returns', 'revenue', 'expected return', 'expected revenue'],
    parts: [['Return', 1]],
  },
  profit: {
    synonyms: ['profits', 'expected profit', 'net profit'],
    parts: [
      ['Return', 1],
      ['Cost', -1],
    ],
  },
  responses: {
    synonyms: ['response', 'expected responses', 'sales', 'sale', 'expected sales', 'conversions'],
    parts: [['Probability', 1]],
  },
  clients: {
    synonyms: [
      'clients',
      'customers',
      'reach',
      'clients reached',
      'customers reached',
      'different clients',
      'distinct clients',
      'distinct customers',
      'unique clients',
      'unique customers',
    ],
    parts: [],
  },
  'open products': { synonyms: ['open products', 'products'], parts: [] },
} satisfies Record<string, StandardMeasure>;

export type MeasureName = keyof typeof STANDARD_MEASURES;

export const MEASURES = Object.keys(STANDARD_MEASURES) as readonly MeasureName[];

/** Of any figure. Beyond this, sums of money lose whole units. */
export const LARGEST_AMOUNT = 1e15;
export const MOST_RULES = 5000;
/** Of one rule. */
export const MOST_GROUPS = 15_000_000;

/** A rule that does not fit its campaign. A reader adds the place, from the field at fault. */
export class RuleError extends UserError {
  constructor(
    cause: string,
    /** A field of the rule, or one of its filters. */
    readonly field: keyof LimitRule | keyof SequenceRule | Filter,
  ) {
    super(cause);
  }
}

/** Its limits are fractions, shown as percentages. */
export const isShare = ({ form }: Pick<LimitRule, 'form'>) =>
  form === 'share' || form === 'group-share';

/** Whether it can rule out or penalise a plan. */
export function isBinding(rule: Rule): boolean {
  if (rule.off) return false;
  return rule.kind !== 'limit' || rule.min !== undefined || rule.max !== undefined;
}

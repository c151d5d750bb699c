// The rows that tie blocks together, stated by class of offers.
import { PRODUCT, rowOf, type NumberAttribute } from '../model/attribute';
import { UserError } from '../model/errors';
import { goalOf } from '../model/goal';
import { withRoom } from '../model/growing';
import type { Instance } from '../model/instance';
import { measureNamed, type Measure } from '../model/lookup';
import { countsClients } from '../model/measure';
import type { LimitRule } from '../model/rule';
import type { RuleRecord } from '../model/rule-records';
import { limitScope } from '../model/scope';
import type { Selection } from '../model/selection';
import type { Blocks, Placement } from './blocks';
import {
  byTests,
  byValue,
  classify,
  ClassIndex,
  forEachClass,
  type Classes,
  type Distinction,
} from './classes';
import { LimitRows } from './limit-rows';
import { ReachWriter, type Reach } from './reach';

/** `Σ offers' and flags' coefficients + Σ openings' coefficients − shortfall <= limit`. */
export interface LinkingRow {
  /** Its record, in `rulesOf`. */
  readonly rule: number;
  readonly group: number;
  /** -1 for a minimum, whose signs are all turned. */
  readonly side: 1 | -1;
  /** Under a window: the days of its first and last offer. */
  readonly days?: readonly [number, number];
  readonly limit: number;
  /** The coefficient of opening each of these products. */
  readonly openings: readonly (readonly [product: number, coefficient: number])[];
  /** Its entry in `penalties`, which a group's windows share; or -1 if it is hard. */
  readonly shortfall: number;
  /** Of a share whose divisor is carried: it also holds that total times the factor. */
  readonly share?: readonly [total: number, factor: number];
}

/** The row number under which the goal's terms stand. */
export const GOAL = -1;
/** The same for a total. It is its own inverse, so it also gives a row number's total. */
export const rowOfTotal = (total: number) => GOAL - 1 - total;
/** The column that is 1 for every offer. */
export const ONE = -1;

/**
 * An offer of class `c` has, for each term in `starts[c]..starts[c + 1]`, `factor × column` in `row`.
 * The classes of reach flags follow those of the offers. They have one term to a row, of column `ONE`.
 */
export interface Terms {
  readonly starts: Int32Array;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly factor: Float64Array;
}

export interface Linking {
  readonly classes: Classes;
  /** Of the clients or the offers. A blank counts as 0. */
  readonly columns: readonly NumberAttribute[];
  readonly rows: readonly LinkingRow[];
  readonly terms: Terms;
  readonly reach: Reach;
  /** How many sums over the whole plan are carried once, to spare every share's row all the offers. */
  readonly totalCount: number;
  /** Per shortfall: what a unit of it costs. */
  readonly penalties: readonly number[];
  /** Per product: what opening it adds to the goal. */
  readonly openingGains: readonly number[];
}

const MOST_LINKING_ROWS = 200_000;
const MOST_TERMS = 30_000_000;

interface Item {
  readonly offerClass: number;
  readonly product: number;
  readonly day: number;
}

export function linkingRows(
  instance: Instance,
  rules: readonly RuleRecord[],
  blocks: Blocks,
  carriesTotals: boolean,
): Linking {
  const isLinking = (number: number) => blocks.placements[number] !== 'block';
  const limits = rules.flatMap((rule, number) =>
    rule.kind === 'limit' && isLinking(number)
      ? [{ rule, placement: blocks.placements[number] }]
      : [],
  );
  const writer = new Writer(
    instance,
    classify(instance, distinctionsOf(instance, limits)),
    carriesTotals,
  );
  const goal = goalOf(instance);
  const sign = goal.isLeast ? -1 : 1;
  writer.addTerms(GOAL, writer.everything, measureNamed(instance, goal.measure), sign);
  rules.forEach((rule, number) => {
    if (rule.kind === 'hurdle') writer.writeHurdle(number, rule.rate);
    else if (rule.kind === 'pair') writer.writePair(number, rule.products);
    else if (rule.kind === 'limit' && isLinking(number))
      writer.writeLimit(number, rule, blocks.placements[number]);
  });
  return {
    ...writer.finish(),
    openingGains: [...instance.fixedCost].map((cost) =>
      goal.measure === 'profit' ? -sign * cost : 0,
    ),
  };
}

function distinctionsOf(
  instance: Instance,
  limits: { rule: LimitRule; placement: Placement }[],
): Distinction[] {
  const tests = limits.flatMap(({ rule }) => limitScope(instance, rule).selection.tests);
  const wholly = new Set<Parameters<typeof byValue>[0]>();
  const partly: Distinction[] = [];
  for (const { rule, placement } of limits) {
    const { grouping, window } = limitScope(instance, rule);
    const inside = typeof placement === 'string' ? null : placement;
    if (inside) partly.push({ of: 'client', size: 2, codeOf: (client) => inside[client] });
    for (const attribute of [...grouping.attributes, ...(window ? [window.dates] : [])]) {
      if (attribute.of === 'product') continue;
      if (!inside || attribute.of === 'offer') {
        wholly.add(attribute);
        continue;
      }
      // The households that became blocks need no classes of their own.
      const { size, codeOf } = byValue(attribute);
      partly.push({
        of: 'client',
        size,
        codeOf: (client) => (inside[client] ? 0 : codeOf(client)),
      });
    }
  }
  return [...byTests(tests), ...[...wholly].map(byValue), ...partly];
}

class Writer {
  readonly everything: Item[] = [];
  private readonly rows: LinkingRow[] = [];
  private readonly penalties: number[] = [];
  private readonly columns: NumberAttribute[] = [];
  /** Per term: its class, row, column and factor. */
  private terms = new Float64Array(1024);
  private termCount = 0;
  /** By the name of its measure. */
  private readonly totals = new Map<string, number>();
  private readonly reach: ReachWriter;
  private readonly index: ClassIndex;

  constructor(
    private readonly instance: Instance,
    private readonly classes: Classes,
    private readonly carriesTotals: boolean,
  ) {
    this.reach = new ReachWriter(classes.count, instance.clients);
    this.index = new ClassIndex(classes, instance.products);
    forEachClass(classes, (offerClass, _, __, product) =>
      this.everything.push({ offerClass, product, day: 0 }),
    );
  }

  /** A count of clients leaves out those in `reached`, whom the history has counted. */
  addTerms(
    row: number,
    items: readonly Item[],
    measure: Measure,
    multiple: number,
    reached?: ReadonlySet<number>,
  ): void {
    if (multiple === 0) return;
    if (countsClients(measure)) {
      const flagClass = this.reach.classFor(
        items.map(({ offerClass }) => offerClass),
        reached,
      );
      this.addFlagTerm(flagClass, row, multiple);
      return;
    }
    for (const { attribute, factor } of measure) {
      const column = attribute && attribute.of !== 'product' ? this.columnOf(attribute) : ONE;
      for (const { offerClass, product } of items) {
        const own = attribute?.of === 'product' ? attribute.numbers[product] || 0 : 1;
        if (own !== 0) this.addTerm(offerClass, row, column, factor * own * multiple);
      }
    }
  }

  writeHurdle(rule: number, rate: number): void {
    const { instance, everything } = this;
    const openings = [...instance.fixedCost].map((cost, j) => [j, (1 + rate) * cost] as const);
    const row = this.rows.push({ rule, group: 0, side: -1, limit: 0, openings, shortfall: -1 }) - 1;
    this.addTerms(row, everything, measureNamed(instance, 'return'), -1);
    this.addTerms(row, everything, measureNamed(instance, 'spend'), 1 + rate);
  }

  writePair(rule: number, products: readonly number[]): void {
    const openings = products.map((product) => [product, 1] as const);
    this.rows.push({ rule, group: 0, side: 1, limit: 1, openings, shortfall: -1 });
  }

  writeLimit(
    number: number,
    rule: LimitRule & Pick<RuleRecord, 'builtIn'>,
    placement: Placement,
  ): void {
    const limitRows = new LimitRows(this.instance, rule);
    const { measure, divisor, products, selection } = limitRows.scope;
    const wholeGroups =
      divisor?.among === 'group' ? new Map(this.itemsByGroup(rule, placement, null)) : null;
    const total =
      divisor?.among === 'plan' && this.carriesTotals
        ? this.totalOf(rule.over ?? rule.measure, divisor.measure)
        : null;
    const openings = (products ?? []).map((product) => [product, 1] as const);
    for (const [group, items] of this.itemsByGroup(rule, placement, selection)) {
      const shortfalls = new Map<number, number>();
      const days = items.sort((one, other) => one.day - other.day).map(({ day }) => day);
      limitRows.write(group, days, items.length, (side, from, to, ratio, limit) => {
        if (rule.builtIn === 'minimum' && limit === 0) return;
        if (rule.penalty !== undefined && !shortfalls.has(side))
          shortfalls.set(side, this.penalties.push(rule.penalty) - 1);
        const due =
          rule.ifOpen && side === -1
            ? { limit: 0, openings: [[group, -limit] as const] }
            : { limit, openings };
        const window =
          rule.withinDays === undefined ? {} : { days: [days[from], days[to - 1]] as const };
        const row =
          this.rows.push({
            rule: number,
            group,
            side,
            ...window,
            ...due,
            ...(total !== null && { share: [total, -side * ratio] as const }),
            shortfall: shortfalls.get(side) ?? -1,
          }) - 1;
        const own = items.slice(from, to);
        this.addTerms(row, own, measure, side, limitRows.history.reached);
        if (divisor && total === null) {
          const among = {
            matching: own,
            group: wholeGroups?.get(group) ?? [],
            plan: this.everything,
          };
          this.addTerms(row, among[divisor.among], divisor.measure, -side * ratio);
        }
        if (row >= MOST_LINKING_ROWS || this.termCount > MOST_TERMS) throw tooMany(rule);
      });
    }
  }

  finish(): Omit<Linking, 'openingGains'> {
    const { classes, columns, rows, penalties, terms: cells, termCount } = this;
    const reach = this.reach.finish();
    const starts = new Int32Array(reach.classCount + 1);
    for (let term = 0; term < termCount; term++) starts[cells[4 * term] + 1]++;
    for (let each = 0; each < reach.classCount; each++) starts[each + 1] += starts[each];
    const next = starts.slice();
    const terms = {
      starts,
      row: new Int32Array(termCount),
      column: new Int32Array(termCount),
      factor: new Float64Array(termCount),
    };
    for (let term = 0; term < termCount; term++) {
      const at = next[cells[4 * term]]++;
      terms.row[at] = cells[4 * term + 1];
      terms.column[at] = cells[4 * term + 2];
      terms.factor[at] = cells[4 * term + 3];
    }
    return { classes, columns, rows, penalties, terms, reach, totalCount: this.totals.size };
  }

  private totalOf(name: string, measure: Measure): number {
    if (!this.totals.has(name)) {
      this.addTerms(rowOfTotal(this.totals.size), this.everything, measure, 1);
      this.totals.set(name, this.totals.size);
    }
    return this.totals.get(name) as number;
  }

  private itemsByGroup(
    rule: LimitRule & Pick<RuleRecord, 'builtIn'>,
    placement: Placement,
    selection: Selection | null,
  ): [number, Item[]][] {
    const { grouping, window } = limitScope(this.instance, rule);
    const groups = new Map<number, Item[]>();
    // These hold even without a possible offer, where any other group is exempt.
    if (grouping.attributes.length === 0) groups.set(0, []);
    if (rule.builtIn && grouping.attributes[0].name === PRODUCT)
      this.instance.forced.forEach((_, j) => groups.set(j, []));
    this.index.forEach(selection, (offerClass, offer, client, product) => {
      if (typeof placement !== 'string' && placement[client]) return;
      const day = window ? window.dates.numbers[rowOf(window.dates, offer, client, product)] : 0;
      for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
        const items = groups.get(grouping.found[at]) ?? [];
        items.push({ offerClass, product, day });
        groups.set(grouping.found[at], items);
      }
    });
    return [...groups].sort(([one], [other]) => one - other);
  }

  private addTerm(termClass: number, row: number, column: number, factor: number): void {
    this.terms = withRoom(this.terms, 4 * this.termCount + 4);
    const at = 4 * this.termCount++;
    this.terms[at] = termClass;
    this.terms[at + 1] = row;
    this.terms[at + 2] = column;
    this.terms[at + 3] = factor;
  }

  /** A share of clients may have one flag both above and below the line. */
  private addFlagTerm(flagClass: number, row: number, factor: number): void {
    const last = 4 * (this.termCount - 1);
    if (this.terms[last] === flagClass && this.terms[last + 1] === row)
      this.terms[last + 3] += factor;
    else this.addTerm(flagClass, row, ONE, factor);
  }

  private columnOf(attribute: NumberAttribute): number {
    const known = this.columns.findIndex(({ numbers }) => numbers === attribute.numbers);
    return known >= 0 ? known : this.columns.push(attribute) - 1;
  }
}

const tooMany = ({ name }: LimitRule) =>
  new UserError(
    `Rule "${name}" has too many groups or windows that tie clients together: a campaign may have ` +
      `${MOST_LINKING_ROWS.toLocaleString('en')} such limits, and fewer where they are shares. ` +
      'Limits on a client or a household do not count.',
  );

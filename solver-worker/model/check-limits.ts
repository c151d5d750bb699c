// The checker's part for limits: sums, averages and shares, by group and in rolling windows.
import { rowOf } from './attribute';
import type { Chosen } from './check-chosen';
import { ExactSums, excessOver, roomOf, type GroupVisitor } from './check-report';
import type { Instance } from './instance';
import { forEachOffer, type OfferVisitor } from './offers';
import type { LimitRule } from './rule';
import { limitAt, limitScope, measureOf, pastMeasure, type LimitScope } from './scope';

/** What the offers of one group, or of one of its windows, come to. */
class Figure {
  sum = 0;
  size = 0;
  count = 0;
  past = 0;
  /** Of the whole plan, for a share. */
  whole = 0;
  wholeSize = 0;

  constructor(private readonly form: LimitRule['form']) {}

  get use(): number {
    if (!this.form) return this.sum + this.past;
    return this.base === 0 ? (this.form === 'share' ? 0 : NaN) : this.sum / this.base;
  }

  below(min: number): number {
    return excessOver(min * this.base, this.sum + this.past, this.sizeBeside(min));
  }

  above(max: number): number {
    const most = max * this.base;
    // Past contacts can use a limit up, but not overdraw it.
    const left = Math.max(most - this.past, Math.min(most, 0));
    return excessOver(this.sum, left, this.sizeBeside(max) + this.past);
  }

  private get base(): number {
    return this.form === 'average' ? this.count : this.form === 'share' ? this.whole : 1;
  }

  private sizeBeside(limit: number): number {
    return Math.max(this.size, Math.abs(limit) * this.wholeSize);
  }
}

/** Visits each group that has a chosen offer, or could miss a bound without one; or every group. */
export function checkLimit(
  instance: Instance,
  chosen: Chosen,
  rule: LimitRule,
  visit: GroupVisitor,
  everyGroup = false,
): void {
  const scope = limitScope(instance, rule);
  const figure = new Figure(rule.form);
  if (rule.form === 'share') {
    const whole = new ExactSums(1);
    chosen.forEach((offer, i, j) => whole.add(0, measureOf(scope.measure, offer, i, j)));
    [figure.whole, figure.wholeSize] = [whole.total(0), whole.size(0)];
  }
  const { max } = scope;
  const hasNegativeMax = typeof max === 'number' ? max < 0 : max.some((most) => most < 0);
  const emptyCanMiss = rule.min !== undefined || hasNegativeMax || figure.whole < 0;
  const check = scope.window ? checkWindows : checkTotals;
  check({ instance, chosen, rule, scope, figure, visit, withEmpty: everyGroup || emptyCanMiss });
}

interface Check {
  readonly instance: Instance;
  readonly chosen: Chosen;
  readonly rule: LimitRule;
  readonly scope: LimitScope;
  readonly figure: Figure;
  readonly visit: GroupVisitor;
  /** Also judges groups and windows whose possible offers were all passed over. */
  readonly withEmpty: boolean;
}

const possibleGroups = new WeakMap<LimitScope, Uint8Array>();

function groupsWithOffers(instance: Instance, scope: LimitScope): Uint8Array {
  const known = possibleGroups.get(scope);
  if (known) return known;
  const { selection, grouping } = scope;
  const flags = new Uint8Array(grouping.count);
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    if (!selection.has(offer, client, product)) return;
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--)
      flags[grouping.found[at]] = 1;
  });
  possibleGroups.set(scope, flags);
  return flags;
}

function checkTotals({ instance, chosen, rule, scope, figure, visit, withEmpty }: Check): void {
  const { selection, grouping, measure } = scope;
  const sums = new ExactSums(grouping.count);
  const counts = new Int32Array(grouping.count);
  chosen.forEach((offer, client, product) => {
    if (!selection.has(offer, client, product)) return;
    const value = measureOf(measure, offer, client, product);
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
      sums.add(grouping.found[at], value);
      counts[grouping.found[at]]++;
    }
  }, selection);
  for (const product of scope.products ?? []) sums.add(0, +chosen.isOpen(product));

  const isWhole = grouping.attributes.length === 0;
  const possible = withEmpty && !isWhole ? groupsWithOffers(instance, scope) : null;
  for (let group = 0; group < grouping.count; group++) {
    if (counts[group] === 0 && !isWhole && !possible?.[group]) continue;
    figure.sum = sums.total(group);
    figure.size = sums.size(group);
    figure.count = counts[group];
    const min = rule.ifOpen && !chosen.isOpen(group) ? NaN : limitAt(scope.min, group);
    const max = limitAt(scope.max, group);
    visit(group, min, max, figure.use, figure.below(min) + figure.above(max));
  }
}

const PASSED_OVER = 0;
const MADE = 1;
const PAST = 2;

/** Dated entries, chained by group. */
class Diary {
  readonly latest: Int32Array;
  /** Per entry: its day, its value, its kind, and the group's entry before it. */
  cells = new Float64Array(4096);
  private length = 0;

  constructor(groups: number) {
    this.latest = new Int32Array(groups).fill(-1);
  }

  add(group: number, day: number, value: number, kind: number): void {
    const at = 4 * this.length;
    if (at === this.cells.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[at] = day;
    this.cells[at + 1] = value;
    this.cells[at + 2] = kind;
    this.cells[at + 3] = this.latest[group];
    this.latest[group] = this.length++;
  }
}

function writeDiary({ instance, chosen, rule, scope, withEmpty }: Check): Diary {
  const { selection, grouping, measure, window } = scope;
  const diary = new Diary(grouping.count);
  const enter: OfferVisitor = (offer, client, product) => {
    if (!window || !selection.has(offer, client, product)) return;
    const day = window.dates.numbers[rowOf(window.dates, offer, client, product)];
    const value = measureOf(measure, offer, client, product);
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--) {
      diary.add(grouping.found[at], day, value, chosen.flags[offer] ? MADE : PASSED_OVER);
    }
  };
  if (withEmpty) forEachOffer(instance, instance.eligible, enter);
  else chosen.forEach(enter, selection);

  if (rule.form || !instance.history) return diary;
  const valueOf = pastMeasure(instance, measure);
  instance.history.day.forEach((day, contact) => {
    if (Number.isNaN(day) || !selection.hasPast(contact)) return;
    for (let at = grouping.findPast(contact) - 1; at >= 0; at--) {
      diary.add(grouping.found[at], day, valueOf(contact), PAST);
    }
  });
  return diary;
}

/** One group's entries, summed by day. */
class Days {
  readonly days: number[] = [];
  length = 0;
  private sums = new ExactSums(0);
  private possible = new Int32Array(0);
  private made = new Int32Array(0);

  read({ cells, latest }: Diary, group: number): void {
    const { days } = this;
    this.length = 0;
    for (let entry = latest[group]; entry >= 0; entry = cells[4 * entry + 3]) {
      const day = cells[4 * entry];
      const at = this.firstFrom(day);
      if (at < this.length && days[at] === day) continue;
      for (let later = this.length++; later > at; later--) days[later] = days[later - 1];
      days[at] = day;
    }
    if (this.length > this.made.length) {
      this.sums = new ExactSums(4 * this.length);
      this.possible = new Int32Array(2 * this.length);
      this.made = new Int32Array(2 * this.length);
    }
    for (let at = 0; at < this.length; at++) {
      this.sums.clear(2 * at);
      this.sums.clear(2 * at + 1);
      this.possible[at] = this.made[at] = 0;
    }
    for (let entry = latest[group]; entry >= 0; entry = cells[4 * entry + 3]) {
      const at = this.firstFrom(cells[4 * entry]);
      const kind = cells[4 * entry + 2];
      if (kind !== PAST) this.possible[at]++;
      if (kind === MADE) this.made[at]++;
      if (kind !== PASSED_OVER) this.sums.add(2 * at + +(kind === PAST), cells[4 * entry + 1]);
    }
  }

  /** False if the window holds no possible offer. */
  fill(figure: Figure, start: number, days: number): boolean {
    let possible = 0;
    figure.sum = figure.size = figure.count = figure.past = 0;
    for (let at = this.firstFrom(start); at < this.length && this.days[at] < start + days; at++) {
      figure.sum += this.sums.total(2 * at);
      figure.size += this.sums.size(2 * at);
      figure.past += this.sums.total(2 * at + 1);
      figure.count += this.made[at];
      possible += this.possible[at];
    }
    return possible > 0;
  }

  private firstFrom(day: number): number {
    let low = 0;
    for (let high = this.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.days[middle] < day) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function checkWindows(check: Check): void {
  const { rule, scope, figure, visit } = check;
  if (!scope.window) return;
  const { days, first, last } = scope.window;
  const lastStart = Math.max(first, last - days + 1);
  const diary = writeDiary(check);
  const own = new Days();
  for (let group = 0; group < scope.grouping.count; group++) {
    if (diary.latest[group] < 0) continue;
    own.read(diary, group);
    const min = limitAt(scope.min, group);
    const max = limitAt(scope.max, group);
    let [below, above, leastRoom, use] = [0, 0, Infinity, NaN];
    // A window's content changes only where a day enters it or leaves it.
    for (let at = rule.min === undefined ? 0 : -1; at < 2 * own.length; at++) {
      const start = at < 0 ? first : own.days[at >> 1] + (at & 1 ? 1 : 1 - days);
      if (!own.fill(figure, start, days)) continue;
      // A window that juts out of the campaign cannot be asked for a whole minimum.
      const least = rule.form || (start >= first && start <= lastStart) ? min : NaN;
      below = Math.max(below, figure.below(least));
      above = Math.max(above, figure.above(max));
      const room =
        roomOf(least, max, figure.use) + (Number.isNaN(least) && Number.isNaN(max) ? 1e6 : 0);
      if (room >= leastRoom) continue;
      leastRoom = room;
      use = figure.use;
    }
    if (leastRoom < Infinity) visit(group, min, max, use, below + above);
  }
}

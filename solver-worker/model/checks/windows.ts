// The checker's part for limits that hold in every run of so many days.
import { rowOf } from '../attribute';
import { withRoom } from '../growing';
import type { Figure, LimitCheck } from './figure';
import { ExactSums, roomOf } from '../check-report';
import { limitAt } from '../group-limits';
import { countsClients, measureOf, pastMeasure } from '../measure';
import { forEachOffer, type OfferVisitor } from '../offers';
import type { LimitScope } from '../scope';

const PASSED_OVER = 0;
const MADE = 1;
const PAST = 2;

/** The cells of an entry. `BEFORE` is where the group's previous entry starts. */
const [DAY, VALUE, DIVISOR, CLIENT, KIND, BEFORE, ENTRY_SIZE] = [0, 1, 2, 3, 4, 5, 6];

/** Dated entries, chained by group. */
class Diary {
  readonly latest: Int32Array;
  cells = new Float64Array(1024 * ENTRY_SIZE);
  private end = 0;

  constructor(groups: number) {
    this.latest = new Int32Array(groups).fill(-1);
  }

  add(group: number, day: number, value: number, divisor: number, client: number, kind: number) {
    const at = this.end;
    const cells = (this.cells = withRoom(this.cells, at + ENTRY_SIZE));
    cells[at + DAY] = day;
    cells[at + VALUE] = value;
    cells[at + DIVISOR] = divisor;
    cells[at + CLIENT] = client;
    cells[at + KIND] = kind;
    cells[at + BEFORE] = this.latest[group];
    this.latest[group] = at;
    this.end += ENTRY_SIZE;
  }
}

/** The measure that each window divides by, where it has a divisor of its own. */
const windowDivisor = ({ divisor }: LimitScope) =>
  divisor?.among === 'matching' ? divisor.measure : null;

function writeDiary({ instance, chosen, scope, withEmpty }: LimitCheck): Diary {
  const { selection, grouping, measure, window } = scope;
  const over = windowDivisor(scope);
  const diary = new Diary(grouping.count);
  const enter: OfferVisitor = (offer, client, product) => {
    if (!window || !selection.has(offer, client, product)) return;
    const day = window.dates.numbers[rowOf(window.dates, offer, client, product)];
    const value = measureOf(measure, offer, client, product);
    const divisor = over ? measureOf(over, offer, client, product) : 0;
    const kind = chosen.flags[offer] ? MADE : PASSED_OVER;
    for (let at = grouping.find(offer, client, product) - 1; at >= 0; at--)
      diary.add(grouping.found[at], day, value, divisor, client, kind);
  };
  if (withEmpty) forEachOffer(instance, instance.eligible, enter);
  else chosen.forEach(enter, selection);

  const { history } = instance;
  if (!scope.countsHistory || !history) return diary;
  const valueOf = pastMeasure(instance, measure);
  history.day.forEach((day, contact) => {
    if (Number.isNaN(day) || !selection.hasPast(contact)) return;
    for (let at = grouping.findPast(contact) - 1; at >= 0; at--)
      diary.add(grouping.found[at], day, valueOf(contact), 0, history.client[contact], PAST);
  });
  return diary;
}

/** The sums of a day. */
const [OF_PLAN, OF_HISTORY, OF_DIVISOR, SUMS_PER_DAY] = [0, 1, 2, 3];

/** One group's entries, summed by day. */
class Days {
  readonly days: number[] = [];
  length = 0;
  private sums = new ExactSums(0);
  private possible = new Int32Array(0);
  private group = 0;
  private readonly hasDivisor: boolean;
  private readonly sumsClients: boolean;
  private readonly dividesByClients: boolean;
  /** Per client: the last window that counted it. */
  private readonly countedIn: Float64Array;
  private windows = 0;

  constructor(
    private readonly diary: Diary,
    { instance, scope }: LimitCheck,
  ) {
    const over = windowDivisor(scope);
    this.hasDivisor = over !== null;
    this.sumsClients = countsClients(scope.measure);
    this.dividesByClients = over !== null && countsClients(over);
    this.countedIn = new Float64Array(
      this.sumsClients || this.dividesByClients ? instance.clients : 0,
    );
  }

  read(group: number): void {
    const { days } = this;
    const { cells, latest } = this.diary;
    this.group = group;
    this.length = 0;
    for (let entry = latest[group]; entry >= 0; entry = cells[entry + BEFORE]) {
      const day = cells[entry + DAY];
      const at = this.firstFrom(day);
      if (at < this.length && days[at] === day) continue;
      for (let later = this.length++; later > at; later--) days[later] = days[later - 1];
      days[at] = day;
    }
    if (this.length > this.possible.length) {
      this.sums = new ExactSums(2 * SUMS_PER_DAY * this.length);
      this.possible = new Int32Array(2 * this.length);
    }
    const { sums, possible } = this;
    for (let at = 0; at < SUMS_PER_DAY * this.length; at++) sums.clear(at);
    for (let at = 0; at < this.length; at++) possible[at] = 0;
    for (let entry = latest[group]; entry >= 0; entry = cells[entry + BEFORE]) {
      const at = this.firstFrom(cells[entry + DAY]);
      const kind = cells[entry + KIND];
      if (kind === PAST) sums.add(SUMS_PER_DAY * at + OF_HISTORY, cells[entry + VALUE]);
      else possible[at]++;
      if (kind !== MADE) continue;
      sums.add(SUMS_PER_DAY * at + OF_PLAN, cells[entry + VALUE]);
      if (this.hasDivisor) sums.add(SUMS_PER_DAY * at + OF_DIVISOR, cells[entry + DIVISOR]);
    }
  }

  /** False if the window holds no possible offer. */
  fill(figure: Figure, start: number, days: number): boolean {
    const { sums } = this;
    let [possible, divisor] = [0, 0];
    figure.sum = figure.size = figure.past = 0;
    for (let at = this.firstFrom(start); at < this.length && this.days[at] < start + days; at++) {
      figure.sum += sums.total(SUMS_PER_DAY * at + OF_PLAN);
      figure.size += sums.size(SUMS_PER_DAY * at + OF_PLAN);
      figure.past += sums.total(SUMS_PER_DAY * at + OF_HISTORY);
      divisor += sums.total(SUMS_PER_DAY * at + OF_DIVISOR);
      possible += this.possible[at];
    }
    if (possible === 0) return false;
    if (this.sumsClients || this.dividesByClients) {
      this.windows++;
      const past = this.countNewClients(PAST, start, start + days);
      const reached = this.countNewClients(MADE, start, start + days);
      if (this.sumsClients) [figure.sum, figure.size, figure.past] = [reached, reached, past];
      if (this.dividesByClients) divisor = reached;
    }
    if (this.hasDivisor) figure.divisor = figure.divisorSize = divisor;
    return true;
  }

  private countNewClients(kind: number, start: number, end: number): number {
    const { cells, latest } = this.diary;
    let count = 0;
    for (let entry = latest[this.group]; entry >= 0; entry = cells[entry + BEFORE]) {
      const isInside = cells[entry + DAY] >= start && cells[entry + DAY] < end;
      if (!isInside || cells[entry + KIND] !== kind) continue;
      if (this.countedIn[cells[entry + CLIENT]] !== this.windows) count++;
      this.countedIn[cells[entry + CLIENT]] = this.windows;
    }
    return count;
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

export function checkWindows(check: LimitCheck): void {
  const { rule, scope, figureOf, visit } = check;
  if (!scope.window) return;
  const { days, first, last } = scope.window;
  const lastStart = Math.max(first, last - days + 1);
  const diary = writeDiary(check);
  const own = new Days(diary, check);
  for (let group = 0; group < scope.grouping.count; group++) {
    if (diary.latest[group] < 0) continue;
    own.read(group);
    const figure = figureOf(group);
    const min = limitAt(scope.min, group);
    const max = limitAt(scope.max, group);
    let [below, above, leastRoom, use, divisor] = [0, 0, Infinity, NaN, 1];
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
      divisor = figure.divisor;
    }
    if (leastRoom < Infinity) visit(group, min, max, use, below + above, divisor);
  }
}

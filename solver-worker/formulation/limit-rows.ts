// The rows of one group under one limit: one for each bound, or for each window that can matter.
import type { Instance } from '../model/instance';
import type { LimitRule } from '../model/rule';
import { limitAt, limitScope, pastMeasure, type LimitScope } from '../model/scope';

/**
 * Stands for `side × Σ (measure − ratio × base) <= limit` over the items `from..to`. The base is 1
 * for an average, and the measure of the whole plan for a share; a sum has ratio 0.
 */
export type RowSink = (
  side: 1 | -1,
  from: number,
  to: number,
  ratio: number,
  limit: number,
) => void;

export class LimitRows {
  readonly scope: LimitScope;
  /** No offer can lower the sum, so a window inside another says nothing new. */
  private readonly onlyGrows: boolean;
  private readonly past: {
    latest: Int32Array;
    before: number[];
    day: number[];
    value: number[];
  } | null = null;
  private readonly pastDays: number[] = [];
  private readonly pastValues: number[] = [];
  private readonly starts: number[] = [];

  constructor(
    instance: Instance,
    readonly rule: LimitRule,
  ) {
    this.scope = limitScope(instance, rule);
    const { window, measure, selection, grouping } = this.scope;
    this.onlyGrows =
      window !== null &&
      !rule.form &&
      measure.every(
        ({ attribute, factor }) => factor > 0 && !attribute?.numbers.some((value) => value < 0),
      );
    if (!window || rule.form || !instance.history) return;

    const valueOf = pastMeasure(instance, measure);
    const latest = new Int32Array(grouping.count).fill(-1);
    const past = (this.past = {
      latest,
      before: [] as number[],
      day: [] as number[],
      value: [] as number[],
    });
    instance.history.day.forEach((day, contact) => {
      if (Number.isNaN(day) || !selection.hasPast(contact)) return;
      for (let at = grouping.findPast(contact) - 1; at >= 0; at--) {
        past.before.push(latest[grouping.found[at]]);
        past.value.push(valueOf(contact));
        latest[grouping.found[at]] = past.day.push(day) - 1;
      }
    });
  }

  /** The group has `count` items, offers or classes of them. Under a window, `days` are theirs, rising. */
  write(group: number, days: readonly number[], count: number, sink: RowSink): void {
    const { scope, rule } = this;
    const min = limitAt(scope.min, group);
    const max = limitAt(scope.max, group);
    if (scope.window) {
      const pastCount = this.readPast(group);
      if (!Number.isNaN(max)) this.writeWindows(1, max, days, count, pastCount, sink);
      if (!Number.isNaN(min)) this.writeWindows(-1, min, days, count, pastCount, sink);
      return;
    }
    if (!Number.isNaN(max)) sink(1, 0, count, rule.form ? max : 0, rule.form ? 0 : max);
    if (!Number.isNaN(min)) sink(-1, 0, count, rule.form ? min : 0, rule.form ? 0 : -min);
  }

  /** Sums the group's past contacts by day, and says on how many days it had any. */
  private readPast(group: number): number {
    const { past, pastDays, pastValues } = this;
    let count = 0;
    for (let entry = past?.latest[group] ?? -1; past && entry >= 0; entry = past.before[entry]) {
      let at = 0;
      while (at < count && pastDays[at] !== past.day[entry]) at++;
      if (at === count) {
        pastDays[count] = past.day[entry];
        pastValues[count++] = 0;
      }
      pastValues[at] += past.value[entry];
    }
    return count;
  }

  private writeWindows(
    side: 1 | -1,
    bound: number,
    days: readonly number[],
    count: number,
    pastCount: number,
    sink: RowSink,
  ): void {
    const { pastDays, pastValues, starts, rule } = this;
    const length = this.scope.window?.days ?? 0;
    const onlyFullest = side === 1 && this.onlyGrows && bound >= 0;
    const startCount = this.listStarts(side, onlyFullest, days, count, pastCount);
    let [from, to, lastFrom, lastTo, lastPast] = [0, 0, -1, -1, NaN];
    for (let at = 0; at < startCount; at++) {
      const start = starts[at];
      while (from < count && days[from] < start) from++;
      while (to < count && days[to] < start + length) to++;
      if (from >= to) continue;
      let past = 0;
      for (let each = 0; each < pastCount; each++) {
        if (pastDays[each] >= start && pastDays[each] < start + length) past += pastValues[each];
      }
      const isKnown = onlyFullest ? past <= lastPast : past === lastPast && from === lastFrom;
      if (to === lastTo && isKnown) continue;
      lastFrom = from;
      lastTo = to;
      lastPast = past;
      if (rule.form) sink(side, from, to, bound, 0);
      // Past contacts can use a limit up, but not overdraw it.
      else
        sink(
          side,
          from,
          to,
          0,
          side === 1 ? Math.max(bound - past, Math.min(bound, 0)) : past - bound,
        );
    }
  }

  /** The first days of the windows at which the content changes, rising. */
  private listStarts(
    side: 1 | -1,
    onlyFullest: boolean,
    days: readonly number[],
    count: number,
    pastCount: number,
  ): number {
    const { starts, pastDays, rule, scope } = this;
    if (!scope.window) return 0;
    const { days: length, first, last } = scope.window;
    const staysInside = side === -1 && !rule.form;
    let size = 0;
    const add = (start: number) => {
      if (staysInside && (start < first || start > Math.max(first, last - length + 1))) return;
      let at = size;
      while (at > 0 && starts[at - 1] > start) at--;
      if (at > 0 && starts[at - 1] === start) return;
      for (let later = size++; later > at; later--) starts[later] = starts[later - 1];
      starts[at] = start;
    };
    if (staysInside) add(first);
    for (let at = -pastCount; at < count; at++) {
      const day = at < 0 ? pastDays[-at - 1] : days[at];
      if (at > 0 && day === days[at - 1]) continue;
      add(onlyFullest ? day : day - length + 1);
      if (!onlyFullest) add(day + 1);
    }
    return size;
  }
}

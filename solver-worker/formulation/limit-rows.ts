// The rows of one group under one limit: one for each bound, or for each window that can matter.
import { limitAt } from '../model/group-limits';
import type { Instance } from '../model/instance';
import { countsClients } from '../model/measure';
import type { LimitRule } from '../model/rule';
import { limitScope, type LimitScope } from '../model/scope';
import { GroupHistory } from './group-history';

/**
 * Stands for `side × (measure − ratio × divisor) <= limit`, where the measure is summed over the
 * items `from..to`. A plain sum has ratio 0.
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
  readonly history: GroupHistory;
  /** No offer can lower the sum, so a window inside another says nothing new. */
  private readonly onlyGrows: boolean;
  private readonly starts: number[] = [];

  constructor(
    instance: Instance,
    readonly rule: LimitRule,
  ) {
    this.scope = limitScope(instance, rule);
    this.history = new GroupHistory(instance, this.scope);
    this.onlyGrows =
      this.scope.window !== null &&
      !rule.form &&
      this.scope.measure.every(
        ({ attribute, factor }) => factor > 0 && !attribute?.numbers.some((value) => value < 0),
      );
  }

  /** The group has `count` items, offers or classes of them. Under a window, `days` are theirs, rising. */
  write(group: number, days: readonly number[], count: number, sink: RowSink): void {
    const { scope, history } = this;
    const min = limitAt(scope.min, group);
    const max = limitAt(scope.max, group);
    const pastCount = history.read(group);
    if (scope.window) {
      if (!Number.isNaN(max)) this.writeWindows(1, max, days, count, pastCount, sink);
      if (!Number.isNaN(min)) this.writeWindows(-1, min, days, count, pastCount, sink);
      return;
    }
    const past = history.between(-Infinity, Infinity);
    if (!Number.isNaN(max)) this.writeRow(1, max, 0, count, past, sink);
    if (!Number.isNaN(min)) this.writeRow(-1, min, 0, count, past, sink);
  }

  private writeRow(
    side: 1 | -1,
    bound: number,
    from: number,
    to: number,
    past: number,
    sink: RowSink,
  ): void {
    if (this.rule.form) sink(side, from, to, bound, 0);
    else if (side === -1) sink(side, from, to, 0, past - bound);
    // Past contacts can use a limit up, but not overdraw it.
    else sink(side, from, to, 0, Math.max(bound - past, Math.min(bound, 0)));
  }

  private writeWindows(
    side: 1 | -1,
    bound: number,
    days: readonly number[],
    count: number,
    pastCount: number,
    sink: RowSink,
  ): void {
    const { history, starts } = this;
    const length = this.scope.window?.days ?? 0;
    // Two windows with as many past clients are not alike: it matters who those were.
    const allDiffer = pastCount > 0 && countsClients(this.scope.measure);
    const onlyFullest = side === 1 && this.onlyGrows && bound >= 0 && !allDiffer;
    const startCount = this.listStarts(side, onlyFullest, days, count, pastCount);
    let [from, to, lastFrom, lastTo, lastPast] = [0, 0, -1, -1, NaN];
    for (let at = 0; at < startCount; at++) {
      const start = starts[at];
      while (from < count && days[from] < start) from++;
      while (to < count && days[to] < start + length) to++;
      if (from >= to) continue;
      const past = history.between(start, start + length);
      const isKnown = onlyFullest ? past <= lastPast : past === lastPast && from === lastFrom;
      if (to === lastTo && isKnown && !(allDiffer && past > 0)) continue;
      lastFrom = from;
      lastTo = to;
      lastPast = past;
      this.writeRow(side, bound, from, to, past, sink);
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
    const { starts, history, rule, scope } = this;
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
      const day = at < 0 ? history.days[-at - 1] : days[at];
      if (at > 0 && day === days[at - 1]) continue;
      add(onlyFullest ? day : day - length + 1);
      if (!onlyFullest) add(day + 1);
    }
    return size;
  }
}

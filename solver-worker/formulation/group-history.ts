// What past contacts have used of a limit, group by group.
import type { Instance } from '../model/instance';
import { countsClients, pastMeasure } from '../model/measure';
import type { LimitScope } from '../model/scope';

export class GroupHistory {
  /** The days on which the group last read had past contacts. */
  readonly days: number[] = [];
  /** Under a count of clients: those whom the last call of `between` counted. */
  readonly reached = new Set<number>();
  private readonly totals: number[] = [];
  private dayCount = 0;
  private group = 0;
  /** Per group: its last entry, from which `before` leads to the others. Null if history is left out. */
  private readonly latest: Int32Array | null = null;
  private readonly entries = {
    before: [] as number[],
    day: [] as number[],
    value: [] as number[],
    client: [] as number[],
  };

  constructor(
    instance: Instance,
    private readonly scope: LimitScope,
  ) {
    const { history } = instance;
    const { selection, grouping, measure, countsHistory } = scope;
    if (!history || !countsHistory) return;
    const { entries } = this;
    const valueOf = pastMeasure(instance, measure);
    const latest = (this.latest = new Int32Array(grouping.count).fill(-1));
    history.day.forEach((day, contact) => {
      if (Number.isNaN(day) || !selection.hasPast(contact)) return;
      for (let at = grouping.findPast(contact) - 1; at >= 0; at--) {
        entries.before.push(latest[grouping.found[at]]);
        entries.value.push(valueOf(contact));
        entries.client.push(history.client[contact]);
        latest[grouping.found[at]] = entries.day.push(day) - 1;
      }
    });
  }

  /** Sums a group's past contacts by day, and says on how many days it had any. */
  read(group: number): number {
    const { entries, days, totals } = this;
    let count = 0;
    for (let entry = this.latest?.[group] ?? -1; entry >= 0; entry = entries.before[entry]) {
      let at = 0;
      while (at < count && days[at] !== entries.day[entry]) at++;
      if (at === count) {
        days[count] = entries.day[entry];
        totals[count++] = 0;
      }
      totals[at] += entries.value[entry];
    }
    this.group = group;
    return (this.dayCount = count);
  }

  /** What the group's past contacts come to, from day `start` until before day `end`. */
  between(start: number, end: number): number {
    const { entries, days, totals, reached, latest } = this;
    if (latest && countsClients(this.scope.measure)) {
      reached.clear();
      for (let entry = latest[this.group]; entry >= 0; entry = entries.before[entry]) {
        if (entries.day[entry] >= start && entries.day[entry] < end)
          reached.add(entries.client[entry]);
      }
      return reached.size;
    }
    let total = 0;
    for (let at = 0; at < this.dayCount; at++)
      if (days[at] >= start && days[at] < end) total += totals[at];
    return total;
  }
}

// What a business is, and the small tools that all of them are written with.
import { dateText, dayOfDate } from '../../../solver-worker/model/attribute';
import type { CampaignFiles } from './campaign-files';
import type { Draws } from './draws';

/** Writes one campaign for so many clients, 100 or more. */
export type Business = (files: CampaignFiles, clients: number, draw: Draws) => void;

export const upTo = (count: number) => [...Array(count).keys()];

export const rounded = (amount: number, digits = 2) =>
  Math.round(amount * 10 ** digits) / 10 ** digits;

/** As a scoring model would export it: four digits, and never a certainty. */
export const score = (probability: number) =>
  rounded(Math.max(0.0001, Math.min(0.9, probability)), 4);

const FIRST_DAY = dayOfDate('2027-04-01');
const dates: Record<number, string> = {};

/** Day 0 is Thursday, 1 April 2027. */
export const dateOf = (day: number) => (dates[day] ??= dateText(FIRST_DAY + day));

/** The clients' IDs in consecutive groups, such as households, each with the group's number. */
export function* groupsOf(clients: number, drawSize: () => number): Generator<[string[], number]> {
  let placed = 0;
  for (let group = 0; placed < clients; group++) {
    const size = Math.min(drawSize(), clients - placed);
    yield [upTo(size).map(() => `C${placed++}`), group];
  }
}

export const clientIds = (clients: number) => upTo(clients).map((client) => `C${client}`);

/** Totals by name. */
export class Tally extends Map<string, number> {
  add(name: string, amount = 1): void {
    this.set(name, this.of(name) + amount);
  }

  of(name: string): number {
    return this.get(name) ?? 0;
  }
}

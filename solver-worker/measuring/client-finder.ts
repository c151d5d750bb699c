// Finds the mailing's client for each of millions of sales. Most are of other clients, whose IDs the
// matcher would try in every spelling, so each ID's answer is remembered.
import { textOf, type Cell } from '../formats/input/cell';
import { clientMatcher, type ClientMatcher } from '../model/matching';
import type { Mailing } from './mailing';

export const NO_CLIENT = -1;

/** A slot holds two hashes, and the client plus 2, so that 0 is an empty slot. */
const SLOT = 3;
const FIRST_SLOTS = 1 << 12;
/** About 100 MB. Further IDs are matched each time. */
const MOST_SLOTS = 1 << 23;
const [ZERO, NINE] = [48, 57];

export class ClientFinder {
  /** Then a table may hand its IDs over as numbers, which saves making strings of them. */
  readonly hasNumberIds: boolean;
  private readonly matcher: ClientMatcher;
  /** Open addressing by 64 bits of hash, in which two of ten million IDs next to never meet. */
  private slots = new Int32Array(SLOT * FIRST_SLOTS);
  private count = 0;

  constructor({ clientIds, group }: Mailing) {
    this.matcher = clientMatcher({ clients: group.length, clientIds });
    this.hasNumberIds = clientIds.bytes.every((byte) => byte >= ZERO && byte <= NINE);
  }

  find(cell: Cell | undefined): number {
    let [first, second] = [0x811c9dc5 | 0, 0x2545f491];
    if (typeof cell === 'string') {
      for (let at = 0; at < cell.length; at++) {
        const code = cell.charCodeAt(at);
        first = Math.imul(first ^ code, 0x01000193);
        second = Math.imul(((second << 13) | (second >>> 19)) ^ code, 0x9e3779b1);
      }
    } else if (Number.isSafeInteger(cell)) {
      first = Math.imul(Number(cell) | 0, 0x9e3779b1);
      second = (Number(cell) / 2 ** 32) | 0;
    } else return this.match(cell);

    const slot = slotOf(this.slots, first, second);
    if (this.slots[slot + 2] !== 0) return this.slots[slot + 2] - 2;
    const client = this.match(cell);
    if (2 * this.count < MOST_SLOTS) this.remember(slot, first, second, client + 2);
    return client;
  }

  private match(cell: Cell | undefined): number {
    return this.matcher.find(textOf(cell)) ?? NO_CLIENT;
  }

  private remember(slot: number, first: number, second: number, answer: number): void {
    const old = this.slots;
    fill(old, slot, first, second, answer);
    if (2 * SLOT * ++this.count <= old.length) return;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + 2] === 0) continue;
      fill(slots, slotOf(slots, old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
    }
  }
}

/** The slot that has these hashes, or else the empty one where they belong. */
function slotOf(slots: Int32Array, first: number, second: number): number {
  const mask = slots.length / SLOT - 1;
  for (let place = (first ^ (first >>> 15)) & mask; ; place = (place + 1) & mask) {
    const slot = SLOT * place;
    if (slots[slot + 2] === 0 || (slots[slot] === first && slots[slot + 1] === second)) return slot;
  }
}

function fill(slots: Int32Array, slot: number, first: number, second: number, answer: number) {
  slots[slot] = first;
  slots[slot + 1] = second;
  slots[slot + 2] = answer;
}

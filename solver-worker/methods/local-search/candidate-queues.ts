import { COST_BANDS } from './rankings';

/**
 * Partners for a move, in order of preference, in one queue per band of costs. If a queue's head
 * is unaffordable or gains too little then so do the rest, so a search tries the heads alone.
 */
export class CandidateQueues {
  /** The places in `clients` of the queues' heads, rising. */
  private readonly heads: number[];
  /** Per place: the next in its queue, or -1. */
  private readonly next: Int32Array;
  private readonly gains: Float64Array;

  constructor(
    private readonly clients: ArrayLike<number>,
    bandOf: (client: number) => number,
    gainOf: (client: number) => number,
  ) {
    this.next = new Int32Array(clients.length);
    this.gains = new Float64Array(clients.length);
    const headOfBand = new Array<number>(COST_BANDS ** 2).fill(-1);
    for (let place = clients.length - 1; place >= 0; place--) {
      const band = bandOf(clients[place]);
      this.gains[place] = gainOf(clients[place]);
      this.next[place] = headOfBand[band];
      headOfBand[band] = place;
    }
    this.heads = headOfBand.filter((place) => place >= 0).sort((a, b) => a - b);
  }

  /** Removes and gives the first head that makes up for `loss` and is accepted, or else -1. */
  takeFirst(loss: number, accepts: (client: number) => boolean): number {
    for (let queue = 0; queue < this.heads.length; queue++) {
      const place = this.heads[queue];
      if (this.gains[place] <= loss || !accepts(this.clients[place])) continue;
      this.advance(queue);
      return this.clients[place];
    }
    return -1;
  }

  private advance(queue: number): void {
    const { heads } = this;
    const successor = this.next[heads[queue]];
    if (successor < 0) return void heads.splice(queue, 1);
    let at = queue;
    for (; at + 1 < heads.length && heads[at + 1] < successor; at++) heads[at] = heads[at + 1];
    heads[at] = successor;
  }
}

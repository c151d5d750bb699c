/** Sets this close count as tied, which spares a search every order of equal offers. */
export const TIE = 1e-13;

/** The best set of a block's offers that a search has met, and a few that come close. */
export class BestSets {
  count = 0;
  /** The place of the best. */
  best = 0;
  /** Of the best: its margins less its penalties; `-Infinity` without one. */
  value = -Infinity;
  /** A set must be worth more to get in. */
  threshold = -Infinity;
  /** Per place. Set `s` has the offers `offers[s × stride..][..sizes[s]]`. */
  values = new Float64Array(16);
  sizes = new Int32Array(16);
  offers = new Int32Array(1024);
  stride = 0;
  private most = 1;
  private slack = 0;

  /** It keeps up to `most` sets, which are within `slack` of the best. */
  clear(blockSize: number, most: number, slack: number): void {
    if (most > this.values.length) {
      this.values = new Float64Array(most);
      this.sizes = new Int32Array(most);
    }
    if (most * blockSize > this.offers.length) this.offers = new Int32Array(2 * most * blockSize);
    this.stride = blockSize;
    this.most = most;
    this.slack = slack;
    this.forget();
  }

  forget(): void {
    this.count = 0;
    this.value = this.threshold = -Infinity;
  }

  /** From now on, only a new best gets in. */
  narrow(): void {
    this.slack = 0;
    this.threshold = this.ceiling;
  }

  /** Lets in sets within `slack` of the best again. */
  widen(slack: number): void {
    this.slack = slack;
    const lowest = this.count < this.most ? -Infinity : this.values[this.worst()];
    this.threshold = Math.max(this.value - slack, lowest + TIE * Math.abs(this.value));
  }

  /** No set that it turned away is worth more. */
  get ceiling(): number {
    return this.value === -Infinity ? this.value : this.value + TIE * Math.abs(this.value);
  }

  /** `value` is above the threshold. */
  add(offers: Int32Array, size: number, value: number): void {
    const { values } = this;
    const isOutdated = this.count === 1 && values[0] < value - this.slack;
    const place = isOutdated ? 0 : this.count < this.most ? this.count++ : this.worst();
    values[place] = value;
    this.sizes[place] = size;
    for (let at = 0; at < size; at++) this.offers[place * this.stride + at] = offers[at];
    if (value > this.value) {
      this.value = value;
      this.best = place;
    }
    if (this.slack === 0) this.narrow();
    else this.widen(this.slack);
  }

  /** Drops the sets that later ones have left over `slack` behind. Gives the best one's value. */
  trim(slack: number): number {
    const { values, sizes, offers, stride } = this;
    let kept = 0;
    for (let place = 0, { best } = this; place < this.count; place++) {
      if (place === best) this.best = kept;
      else if (values[place] < this.value - slack) continue;
      values[kept] = values[place];
      sizes[kept] = sizes[place];
      for (let at = 0; kept < place && at < sizes[place]; at++)
        offers[kept * stride + at] = offers[place * stride + at];
      kept++;
    }
    this.count = kept;
    return this.value;
  }

  offersOf(place: number): Int32Array {
    return this.offers.subarray(place * this.stride, place * this.stride + this.sizes[place]);
  }

  private worst(): number {
    let worst = 0;
    for (let place = 1; place < this.count; place++)
      if (this.values[place] <= this.values[worst]) worst = place;
    return worst === this.best && this.count > 1 ? (worst + 1) % this.count : worst;
  }
}

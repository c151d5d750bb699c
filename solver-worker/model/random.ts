import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const WARM_UP_DRAWS = 16;

/** Seeded draws that repeat on every machine. */
export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    // Neighbouring seeds start with similar draws.
    for (let draw = 0; draw < WARM_UP_DRAWS; draw++) this.generator.next();
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    return (this.generator.next() >>> 0) / 2 ** 32;
  }

  /** Uniform in [low, high). */
  between(low: number, high: number): number {
    return low + this.fraction() * (high - low);
  }

  /** Uniform among low..high, both included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }
}

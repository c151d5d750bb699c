// Compares the clients who could be sent to with those who were held out: a difference in means,
// with errors that are clustered by household (Liang and Zeger, Biometrika 73, 1986).
import { HELD_OUT, SENT, type Mailing } from './mailing';
import type { Interval } from './measurement';

export const NORMAL_QUANTILE = 1.959964;

export interface Comparison {
  readonly sent: number;
  readonly heldOut: number;
  /** Those sent to, and beside a standing group also those who were not chosen. */
  readonly compared: number;
  readonly mean: number;
  readonly controlMean: number;
  /** Of the difference between those means. */
  readonly error: number;
  /** Of one client, with what living together adds. */
  readonly spread: number;
  /** The households of the smaller group, less one. Below 1 there is no interval. */
  readonly degreesOfFreedom: number;
  /** Clients of either group whose value is not zero. */
  readonly nonZero: number;
}

/** Sums over one group's households, from which its mean and its residuals follow. */
class GroupSums {
  clients = 0;
  households = 0;
  private total = 0;
  private totalsSquared = 0;
  private totalsBySizes = 0;
  private sizesSquared = 0;

  add(total: number, size: number): void {
    this.clients += size;
    this.households++;
    this.total += total;
    this.totalsSquared += total * total;
    this.totalsBySizes += total * size;
    this.sizesSquared += size * size;
  }

  get mean(): number {
    return this.clients > 0 ? this.total / this.clients : 0;
  }

  /** Of each household's total from what its size would give, corrected for the estimated mean. */
  get squaredResiduals(): number {
    const { mean, households } = this;
    const sum = this.totalsSquared - 2 * mean * this.totalsBySizes + mean ** 2 * this.sizesSquared;
    return households > 1 ? (Math.max(sum, 0) * households) / (households - 1) : 0;
  }
}

export class Experiment {
  /** All clients, with each household's together. Any subset in this order can be compared. */
  readonly everyone: Int32Array;
  /** Per client: equal for those of one household and one group. */
  private readonly cluster: Int32Array;

  constructor(readonly mailing: Mailing) {
    const { group, household } = mailing;
    const clients = new Int32Array(group.length).map((_, client) => client);
    const cluster = household?.map((home, client) => 2 * home + Number(group[client] === HELD_OUT));
    this.cluster = cluster ?? clients;
    this.everyone = cluster ? clients.sort((one, other) => cluster[one] - cluster[other]) : clients;
  }

  /**
   * Sales are rare and heavy-tailed. A small control group often lacks the large ones, and then
   * its own variance is far too low; when it does hold one, the pooled variance is. The error is
   * therefore the larger of Welch's and the pooled one.
   */
  compare(values: ArrayLike<number>, members = this.everyone): Comparison {
    const { cluster } = this;
    const { group } = this.mailing;
    const [treated, control] = [new GroupSums(), new GroupSums()];
    let [sent, nonZero, total, size] = [0, 0, 0, 0];
    for (let at = 0; at < members.length; at++) {
      const client = members[at];
      total += values[client];
      size++;
      if (values[client] !== 0) nonZero++;
      if (group[client] === SENT) sent++;
      if (at + 1 < members.length && cluster[members[at + 1]] === cluster[client]) continue;
      (group[client] === HELD_OUT ? control : treated).add(total, size);
      total = size = 0;
    }
    const [compared, heldOut] = [treated.clients, control.clients];
    const variance = (treated.squaredResiduals + control.squaredResiduals) / (compared + heldOut);
    const pooled = variance * (1 / compared + 1 / heldOut);
    const welch =
      treated.squaredResiduals / compared ** 2 + control.squaredResiduals / heldOut ** 2;
    return {
      ...{ sent, heldOut, compared, nonZero },
      mean: treated.mean,
      controlMean: control.mean,
      error: Math.sqrt(Math.max(pooled, welch)),
      spread: Math.sqrt(variance),
      degreesOfFreedom: Math.min(treated.households, control.households) - 1,
    };
  }
}

/** The difference for each client sent to, who alone can have caused it. Null if there is none. */
export function liftOf(comparison: Comparison): Interval | null {
  const { mean, controlMean, error, degreesOfFreedom, compared, sent } = comparison;
  if (degreesOfFreedom < 1 || sent === 0) return null;
  const value = mean - controlMean;
  const reach = studentQuantile(degreesOfFreedom) * error;
  return scaled({ value, low: value - reach, high: value + reach }, compared / sent);
}

export function scaled({ value, low, high }: Interval, factor: number, less = 0): Interval {
  return { value: value * factor - less, low: low * factor - less, high: high * factor - less };
}

/** Student's t at 97.5%. From three degrees on, by Abramowitz and Stegun's expansion 26.7.5. */
export function studentQuantile(degrees: number): number {
  if (degrees < 3) return degrees < 2 ? 12.706 : 4.303;
  const z = NORMAL_QUANTILE;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return terms.reduce((sum, term, power) => sum + term / degrees ** power, 0);
}

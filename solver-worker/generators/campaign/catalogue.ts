// What a generated campaign has on offer: its channels and products.
import { dayOfDate } from '../../model/attribute';
import type { Random } from '../../model/random';
import type { CampaignSpec } from '../spec';

export const [CALL, MAIL, SMS, EMAIL] = [0, 1, 2, 3];

/** `lift` scales the chance of a response, and `delay` is in days after the product's launch. */
export const CHANNELS = [
  { name: 'call', cost: 9.1, lift: 1.7, delay: 7 },
  { name: 'mail', cost: 1.4, lift: 1.15, delay: 3 },
  { name: 'sms', cost: 0.035, lift: 0.7, delay: 1 },
  { name: 'email', cost: 0, lift: 0.6, delay: 0 },
];

export const LINES = ['accounts', 'credit', 'savings', 'extras'];
export const [ACCOUNTS, CREDIT, EXTRAS] = [0, 1, 3];

export const FIRST_DAY = dayOfDate('2027-03-01');

const GOODS = 10;
const MOST_REPEATS = 4;

/** Products that differ only by date, and so earn the same from a client. */
export interface Series {
  readonly products: readonly number[];
  /** Rising. */
  readonly channels: readonly number[];
  readonly line: number;
  /** What it sells, as a cell such as `Plan 3; Bundle A`. */
  readonly targets: string;
  readonly responseRate: number;
  readonly saleValue: number;
  /** Of one call. */
  readonly minutes: number;
}

export interface Catalogue {
  readonly days: number;
  readonly series: readonly Series[];
  /** Per product. */
  readonly seriesOf: readonly Series[];
  /** Per product: days from the campaign's first. */
  readonly launch: readonly number[];
}

export function drawCatalogue(spec: CampaignSpec, random: Random): Catalogue {
  const isTelecom = spec.rules.includes('telecom');
  const days = isTelecom ? 120 : 60;
  const series: Series[] = [];
  for (let first = 0; first < spec.products;) {
    const length = Math.min(isTelecom ? random.integer(1, MOST_REPEATS) : 1, spec.products - first);
    const turn = series.length;
    const bundle = ['; Bundle A', '; Bundle B', '', '', ''][turn % 5];
    series.push({
      products: Array.from({ length }, () => first++),
      channels: drawChannels(turn % CHANNELS.length, spec.rules.includes('households'), random),
      // Shifted each round, so that a line is not tied to one channel.
      line: (turn + Math.floor(turn / LINES.length)) % LINES.length,
      targets: `Plan ${random.integer(1, GOODS)}${bundle}`,
      responseRate: random.between(0.02, 0.045),
      saleValue: random.integer(250, 650),
      minutes: random.integer(6, 15),
    });
  }
  const seriesOf = series.flatMap((each) => each.products.map(() => each));
  const lastLaunch = days - 1 - CHANNELS[CALL].delay;
  return { days, series, seriesOf, launch: seriesOf.map(() => random.integer(0, lastLaunch)) };
}

function drawChannels(main: number, hasChoice: boolean, random: Random): number[] {
  if (!hasChoice) return [main];
  const second = (main + random.integer(1, CHANNELS.length - 1)) % CHANNELS.length;
  return [...CHANNELS.keys()].filter(
    (channel) => channel === main || channel === second || random.fraction() < 0.2,
  );
}

// The clients of a generated campaign, their past contacts and their possible offers.
import { allocateSparseInstance } from '../../model/instance';
import type { Random } from '../../model/random';
import { sharedFloat64, sharedInt32 } from '../../model/shared-array';
import { checkpoint, type Watch } from '../../model/watch';
import { streamOf } from '../draws';
import { offersPerClientOf, type CampaignSpec } from '../spec';
import { CALL, CHANNELS, CREDIT, FIRST_DAY, type Catalogue, type Series } from './catalogue';

export const SEGMENTS = ['mass', 'young', 'senior', 'key account'];
export const [MASS, YOUNG, SENIOR, KEY_ACCOUNT] = [0, 1, 2, 3];
export const CLIENTS_PER_CHECKPOINT = 10_000;

const APPETITE_OF_SEGMENT = [1, 0.9, 0.75, 1.3];
const LARGEST_HOUSEHOLD = 5;
const HISTORY_DAYS = 45;
const COST_PER_MINUTE = 0.85;
const HOT_LEAD_SHARE = 0.01;

export type Clients = ReturnType<typeof drawClients>;
export type Offers = ReturnType<typeof drawOffers>;

const rounded = (value: number, scale: number) => Math.round(value * scale) / scale;

/** Every array is per client, but those of `past`. */
export function drawClients(spec: CampaignSpec) {
  const random = streamOf(spec.seed, 'clients');
  const segment = sharedInt32(spec.clients);
  const risk = sharedFloat64(spec.clients);
  /** A bit for each channel that the client has opted out of. */
  const optOuts = new Uint8Array(spec.clients);
  const hasOptOuts = spec.rules.includes('policies');
  for (let client = 0; client < spec.clients; client++) {
    const [kind, refusal] = [random.fraction(), random.fraction()];
    segment[client] = kind < 0.55 ? MASS : kind < 0.75 ? YOUNG : kind < 0.96 ? SENIOR : KEY_ACCOUNT;
    risk[client] = rounded(0.005 + 0.15 * random.fraction() * random.fraction(), 1e3);
    if (!hasOptOuts || refusal >= 0.1) continue;
    optOuts[client] = refusal < 0.02 ? 0xff : 1 << random.integer(0, CHANNELS.length - 1);
  }
  const withHouseholds = spec.rules.includes('households') ? spec.clients : 0;
  return {
    segment,
    risk,
    optOuts,
    ...drawHouseholds(withHouseholds, spec.branches, streamOf(spec.seed, 'households')),
    past: drawPast(withHouseholds, streamOf(spec.seed, 'history')),
  };
}

/** A household's members lie scattered among the clients, as in a real export. */
function drawHouseholds(clients: number, branches: number, random: Random) {
  const [household, branch] = [sharedInt32(clients), sharedInt32(clients)];
  const sizes = new Uint8Array(clients);
  let households = 0;
  for (let client = 0; client < clients; client++) {
    const relative = random.integer(0, client - 1);
    const joins =
      client > 0 && random.fraction() < 0.35 && sizes[household[relative]] < LARGEST_HOUSEHOLD;
    // The first branches are three times the size of the last.
    const place = random.fraction();
    household[client] = joins ? household[relative] : households++;
    branch[client] = joins ? branch[relative] : Math.floor((branches * place * (1 + place)) / 2);
    sizes[household[client]]++;
  }
  return { household, households, branch };
}

/** In the order of the clients. */
function drawPast(clients: number, random: Random) {
  const past = { client: [] as number[], channel: [] as number[], day: [] as number[] };
  for (let client = 0; client < clients; client++) {
    while (random.fraction() < 0.3) {
      past.client.push(client);
      past.channel.push(random.integer(0, CHANNELS.length - 1));
      past.day.push(FIRST_DAY - random.integer(1, HISTORY_DAYS));
    }
  }
  return past;
}

const offersIn = ({ products, channels }: Series) => products.length * channels.length;

/** Gives the function that picks each client's series in turn. Every pass picks the same. */
function startPicking(spec: CampaignSpec, { series }: Catalogue): () => Int32Array {
  const random = streamOf(spec.seed, 'picks');
  const sizes = series.map(offersIn);
  const all = sizes.reduce((total, size) => total + size);
  const mean = Math.min(offersPerClientOf(spec), all);
  const spread = Math.min(0.8 * mean, all - mean);
  const deck = Int32Array.from(series.keys());
  const hands = Array.from({ length: deck.length + 1 }, (_, size) => new Int32Array(size));
  // What one client gets too few or too many, the next makes up for.
  let owed = 0;
  return () => {
    owed += mean + random.between(-spread, spread);
    let count = 0;
    for (; count < deck.length; count++) {
      const at = random.integer(count, deck.length - 1);
      const picked = deck[at];
      if (count > 0 && owed < sizes[picked] / 2) break;
      deck[at] = deck[count];
      deck[count] = picked;
      owed -= sizes[picked];
    }
    const hand = hands[count];
    for (let at = 0; at < count; at++) hand[at] = deck[at];
    return hand.sort();
  };
}

/** The instance without rules or attributes, and the further columns of its offers. */
export function drawOffers(
  spec: CampaignSpec,
  catalogue: Catalogue,
  clients: Clients,
  watch?: Watch,
) {
  let count = 0;
  for (let client = 0, pick = startPicking(spec, catalogue); client < spec.clients; client++) {
    for (const picked of pick()) count += offersIn(catalogue.series[picked]);
  }
  const instance = allocateSparseInstance(spec.clients, spec.products, count);
  const probability = sharedFloat64(count);
  const channelOf = new Uint8Array(count);
  const random = streamOf(spec.seed, 'offers');
  const pick = startPicking(spec, catalogue);
  const paysByMinute = spec.rules.includes('households');

  for (let client = 0, offer = 0; client < spec.clients; client++) {
    if (client % CLIENTS_PER_CHECKPOINT === 0) checkpoint(watch, client / spec.clients);
    const appetite = APPETITE_OF_SEGMENT[clients.segment[client]] * random.between(0.5, 1.5);
    for (const picked of pick()) {
      const series = catalogue.series[picked];
      const interest = random.fraction() < HOT_LEAD_SHARE ? random.between(4, 20) : 1;
      // Credit earns most from those who are least safe.
      const premium = series.line === CREDIT ? 0.7 + 7 * clients.risk[client] : 1;
      const value = series.saleValue * premium * random.between(0.1, 1.9);
      const ways = series.channels.length;
      for (let way = 0; way < ways; way++) {
        const channel = series.channels[way];
        const { cost: listed, lift } = CHANNELS[channel];
        const rate = series.responseRate * appetite * interest * lift * random.between(0.7, 1.3);
        const chance = rounded(Math.min(rate, 0.9), 1e5);
        const isTimed = paysByMinute && channel === CALL;
        const cost = isTimed ? rounded(series.minutes * COST_PER_MINUTE, 100) : listed;
        for (let repeat = 0; repeat < series.products.length; repeat++) {
          const at = offer + repeat * ways + way;
          instance.index.product[at] = series.products[repeat];
          instance.cost[at] = cost;
          instance.returns[at] = rounded(chance * value, 1e4);
          instance.eligible[at] = 1 - ((clients.optOuts[client] >> channel) & 1);
          probability[at] = chance;
          channelOf[at] = channel;
        }
      }
      offer += offersIn(series);
    }
    instance.index.starts[client + 1] = offer;
  }
  return { instance, probability, channelOf };
}

/** All that is drawn before any rule is set. */
export interface Population extends Offers {
  readonly spec: CampaignSpec;
  readonly catalogue: Catalogue;
  readonly clients: Clients;
}

/** Where a product has a choice of channels, each goes out on its own day. */
export function dayOf({ spec, catalogue }: Population, product: number, channel: number): number {
  const delay = spec.rules.includes('households') ? CHANNELS[channel].delay : 0;
  return FIRST_DAY + catalogue.launch[product] + delay;
}

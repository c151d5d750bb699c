import { offerCount, type OfferLayout } from '../model/offers';

/** The instance (17), the method's own copy of it (16), and a few plans. */
const BYTES_PER_CELL = 48;
/** A sparse offer also has its index, its attributes and its terms in the rules. */
const BYTES_PER_SPARSE_OFFER = 110;
const BYTES_PER_CLIENT = 100;
const BYTES_FOR_THREADS = 300e6;

/** An instance, or facts about one. With neither an index nor `offers`, it is a full grid. */
export type CampaignSize = OfferLayout & { readonly offers?: number };

export function estimateDataBytes(size: CampaignSize): number {
  const { clients, products, index, offers = offerCount(size) } = size;
  const sparse = index === undefined ? offers !== clients * products : index !== null;
  return offers * (sparse ? BYTES_PER_SPARSE_OFFER : BYTES_PER_CELL) + clients * BYTES_PER_CLIENT;
}

export function estimateSolveBytes(size: CampaignSize): number {
  return estimateDataBytes(size) + BYTES_FOR_THREADS;
}

import { offerCount } from '../../model/offers';
import type { CampaignSize } from '../../parallel/solve-memory';

/** From here on, a run gains from having every core, and its memory is worth freeing at once. */
const LARGE_OFFERS = 1_000_000;

export function isLarge(size: CampaignSize): boolean {
  return (size.offers ?? offerCount(size)) >= LARGE_OFFERS;
}

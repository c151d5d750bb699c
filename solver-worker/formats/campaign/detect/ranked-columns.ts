import { isNumeric } from '../../input/cell';
import type { Row } from '../../tables/table';
import { wordsOf } from '../../tables/words';
import type { Catalogue } from '../catalogue';
import { areMostly, filledCells } from '../mapped-table';
import type { ColumnMapping, ColumnRole } from '../schema';
import { clientsColumnOf } from '../words/headers';
import { isGain } from '../words/offer-header';
import { IGNORED } from './map-table';

const ORDINAL = /^(\d+|st|nd|rd|th|first|second|third|fourth|fifth|top|rank|best|next)$/;
const RECOMMENDATION = /^(rec|reco|recommendation|nbo|nba|offer|product)$/;

/** "Product1, Confidence1, Product2, Confidence2": a client's best offers, side by side. */
export function asRanked(
  headers: string[],
  roles: ColumnRole[],
  below: Row[],
  catalogue: Catalogue,
): ColumnMapping[] | null {
  const ranked = headers.map((header) => {
    const words = wordsOf(header);
    const rank = words.filter((word) => /^\d+$|^(first|second|third|fourth|fifth)$/.test(word));
    const rest = words.filter((word) => !ORDINAL.test(word));
    const about = rest.filter((word) => !RECOMMENDATION.test(word)).join(' ');
    const role =
      rest.length > 0 && about === ''
        ? 'product'
        : (clientsColumnOf(rest.join(' ')) ?? clientsColumnOf(about));
    const isRanked = rank.length === 1 && !catalogue.isExactName(header);
    return isRanked && role && role !== 'client' ? { role, rank: rank[0] } : undefined;
  });
  const ranksOf = (wanted: ColumnRole) =>
    ranked.flatMap((it) => (it?.role === wanted ? it.rank : []));
  const isComplete = (role: ColumnRole) => ranksOf(role).join() === ranksOf('product').join();
  const isScored = ranked.some((it) => it && isGain(it.role) && isComplete(it.role));
  const holdsNames = ranked.some(
    (it, at) =>
      it?.role === 'product' && areMostly(filledCells(below, at), (cell) => !isNumeric(cell)),
  );
  const hasGain = ranked.some((it) => isGain(it?.role));
  if (!(holdsNames && hasGain) && !(isScored && ranksOf('product').length > 1)) return null;
  return roles.map((role, at) => {
    const own = ranked[at];
    if (own) return isComplete(own.role) ? { role: own.role } : IGNORED;
    return role === 'product' || isGain(role) ? IGNORED : { role };
  });
}

import { Alert } from '@mui/material';
import type { Preview } from '../../../solver-worker/formats/campaign/preview';
import { withoutFolder } from '../../instances/without-folder';
import { countOf, formatPercent } from '../../shared/format';

const LAYOUTS = { wide: 'A row per client.', long: 'A row per client and product.' };

/** What the instance comes to when it is read in this way, or what stops it. */
export function Verdict({ preview, folder }: { preview: Preview; folder: string }) {
  const { summary, problem, layout, notes } = preview;
  if (!summary) return <Alert severity="error">{withoutFolder(problem ?? '', folder)}</Alert>;
  const facts = [
    countOf(summary.clients, 'client'),
    countOf(summary.products, 'product'),
    countOf(summary.allowedOffers, 'allowed offer'),
    countOf(summary.pairs, 'cannibal pair'),
  ];
  return (
    <Alert severity="success">
      <strong>
        Read as {facts.join(', ')} and a hurdle rate of {formatPercent(summary.hurdle, 4)}.
      </strong>{' '}
      {[layout && LAYOUTS[layout], ...notes].join(' ')}
    </Alert>
  );
}

import { Alert } from '@mui/material';
import type { Preview } from '../../../solver-worker/formats/campaign/preview';
import { countOf, formatPercent } from '../../shared/format';

/** Such as "(--hurdle 10%)", whose place the dialog's own fields take. */
const COMMAND_LINE_HINT = / \(--[^)]*\)/g;
const LAYOUTS = { wide: 'A row per client.', long: 'A row per client and product.' };

/** What the instance comes to when it is read in this way, or what stops it. */
export function Verdict({ preview, folder }: { preview: Preview; folder: string }) {
  const { summary, problem, layout, notes } = preview;
  if (!summary) {
    const brief = problem
      ?.replaceAll(`${folder}/`, '')
      .replaceAll(`${folder}\\`, '')
      .replace(COMMAND_LINE_HINT, '');
    return <Alert severity="error">{brief}</Alert>;
  }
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

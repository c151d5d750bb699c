import { Alert, AlertTitle, Typography } from '@mui/material';

import type { DataChanges as Changes } from '../../solver-worker/projects/data-changes';
import type { Answer, api } from '../api/client';
import { Badge } from '../shared/badge';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatCount, formatMoney } from '../shared/format';
import { Figure, Figures } from '../shared/page';
import { Notes } from '../shared/notes';

type Found = NonNullable<Answer<typeof api.campaigns.previewNext>['found']>;
type Product = Changes['products'][number];

const COLUMNS: FigureColumn<Product>[] = [
  {
    heading: 'Product',
    cell: ({ name, before, after }) => (
      <>
        {name} {!before && <Badge tone="info">New</Badge>}
        {!after && <Badge tone="warning">Gone</Badge>}
      </>
    ),
  },
  { heading: 'Clients before', cell: ({ before }) => formatCount(before?.clients) },
  { heading: 'Clients now', cell: ({ after }) => formatCount(after?.clients) },
  { heading: 'Average return before', cell: ({ before }) => formatMoney(before?.meanReturn) },
  { heading: 'Average return now', cell: ({ after }) => formatMoney(after?.meanReturn) },
];

/** What new scores change. */
export function DataChanges(props: Found) {
  const { changes, solvedAt, misfits, notes, isSame, overlap } = props;
  const { newClients } = props;
  const since = solvedAt === null ? 'the old file' : 'the last plan';
  return (
    <>
      {misfits.map(({ name, reasons }) => (
        <Alert key={name} severity="warning">
          <AlertTitle>Part of “{name}” no longer fits</AlertTitle>
          {reasons.map((reason) => (
            <div key={reason}>{reason}</div>
          ))}
        </Alert>
      ))}
      {overlap && !isSame && <Alert severity="warning">{overlap}</Alert>}
      {(!changes || isSame) && (
        <Alert severity="info">
          {isSame
            ? `Nothing has changed since ${since}. Is this the right file?`
            : 'No earlier version of this data is kept, so there is nothing to compare it with.'}
        </Alert>
      )}
      {changes && !isSame && <Totals {...changes} since={since} />}
      {newClients && <Alert severity="info">{newClients}</Alert>}

      {changes && !isSame && (
        <FigureTable label="Changes by product" rows={changes.products} columns={COLUMNS} />
      )}
      <Notes notes={notes} />
    </>
  );
}

function Totals({
  clients,
  possibleOffers,
  scores,
  products,
  columns,
  rules,
  since,
}: Changes & { since: string }) {
  const turnover = ({ added, removed }: { added: number; removed: number }) =>
    added + removed === 0 ? 'The same' : `${formatCount(added)} new, ${formatCount(removed)} gone`;
  const [added, removed] = (['before', 'after'] as const).map(
    (side) => products.filter((product) => !product[side]).length,
  );
  const lists = Object.entries({
    'Rules no longer in the tables': rules.removed,
    'Rules changed in the tables': rules.changed,
    'New rules in the tables': rules.added,
    'Columns gone': columns.removed,
    'New columns': columns.added,
  }).filter(([, names]) => names.length > 0);
  return (
    <>
      <Typography variant="h3">Since {since}, among clients who may be contacted</Typography>
      <Figures>
        <Figure label="Clients" value={formatCount(clients.after)} note={turnover(clients)} />
        <Figure
          label="Products"
          value={formatCount(products.length - removed)}
          note={turnover({ added, removed })}
        />
        <Figure
          label="Possible offers"
          value={formatCount(possibleOffers.after)}
          note={`${formatCount(possibleOffers.before)} before`}
        />
        <Figure
          label="Scores changed"
          value={formatCount(scores.higher + scores.lower)}
          note={`${formatCount(scores.higher)} higher, ${formatCount(scores.lower)} lower`}
        />
      </Figures>
      {clients.added === clients.after && (
        <Alert severity="warning">
          No client ID is the same as before, so what was sent to them will not count. Check that
          the IDs are written alike, leading zeros included.
        </Alert>
      )}
      {lists.length > 0 && (
        <Alert severity={rules.removed.length > 0 ? 'warning' : 'info'}>
          {lists.map(([label, names]) => (
            <div key={label}>
              {label}: {names.join(', ')}.
            </div>
          ))}
        </Alert>
      )}
    </>
  );
}

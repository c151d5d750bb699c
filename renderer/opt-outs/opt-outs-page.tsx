import BlockRounded from '@mui/icons-material/BlockRounded';
import { Button, Stack, TextField, Typography } from '@mui/material';
import { useState, type SyntheticEvent } from 'react';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { instanceName } from '../instances/instance-name';
import { confirm } from '../shared/confirm';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatDateTime, formatList } from '../shared/format';
import { useProject } from '../shared/navigation';
import { Page, Panel } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';
import { offerUndo } from '../shared/undo';
import { AddListButton } from './add-list-button';
import { WHO_MUST_NOT } from './opt-out-summary';

type OptOuts = Answer<typeof api.optOuts.list>;
type List = OptOuts['lists'][number];

const COLUMNS: FigureColumn<List>[] = [
  { heading: 'List or column', cell: ({ name }) => name },
  {
    heading: 'Comes from',
    words: true,
    cell: ({ campaign }) =>
      campaign === null ? 'Added by you' : `The files of ${instanceName(campaign)}`,
  },
  { heading: 'Entries', cell: ({ entries }) => formatCount(entries) },
  { heading: 'Added', cell: ({ addedAt }) => formatDateTime(addedAt) },
  { heading: 'Remove', width: 110, cell: (list) => <RemoveButton list={list} /> },
];

/** Every list of opt-outs that the project has met. They all hold, month after month. */
export function OptOutsPage() {
  const optOuts = useApi(api.optOuts.list, { projectId: useProject().id });
  return (
    <Page
      title="Opt-outs"
      subtitle={`${WHO_MUST_NOT} Every list here holds for every month, until you remove it.`}
      actions={<AddListButton variant="contained" />}
    >
      <Loaded query={optOuts}>
        {({ lists, allowed }) =>
          lists.length === 0 ? (
            <EmptyState icon={<BlockRounded />} title="No opt-outs yet">
              Add a list of client IDs, email addresses or phone numbers, from any folder. Lists and
              columns in a campaign’s own files appear here once it is solved.
            </EmptyState>
          ) : (
            <>
              <Panel sx={{ py: 1 }}>
                <FigureTable label="Lists of opt-outs" rows={lists} columns={COLUMNS} />
              </Panel>
              <OptedBackIn allowed={allowed} />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function RemoveButton({ list: { id, name, entries } }: { list: List }) {
  const projectId = useProject().id;
  const remove = useAction(async () => {
    const confirmed = await confirm({
      title: `Remove ${name}?`,
      message: `The clients behind its ${countOf(entries, 'opt-out')} can be contacted again, unless another list or a campaign’s own files name them.`,
      confirmLabel: 'Remove',
    });
    if (confirmed) offerUndo(await api.optOuts.remove({ projectId, id }), `Removed ${name}.`);
  });
  return (
    <Button
      size="small"
      aria-label={`Remove ${name}`}
      sx={{ my: -0.5, mr: -0.5 }}
      onClick={() => remove.run()}
    >
      Remove…
    </Button>
  );
}

const MOST_NAMED = 20;

function OptedBackIn({ allowed }: Pick<OptOuts, 'allowed'>) {
  const projectId = useProject().id;
  const [typed, setTyped] = useState('');
  const clients = typed.split(/[,;\t\n]/).flatMap((id) => id.trim() || []);
  const allow = useAction(async () => {
    const done = await api.optOuts.allow({ projectId, clients });
    offerUndo(done, `${countOf(clients.length, 'client')} may be contacted again.`);
    setTyped('');
  });
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    allow.run();
  };
  const named = allowed.slice(-MOST_NAMED).map(({ client }) => client);
  const more =
    allowed.length > MOST_NAMED ? [`${formatCount(allowed.length - MOST_NAMED)} more`] : [];
  return (
    <Panel title="Has someone opted back in?">
      <Stack
        component="form"
        direction="row"
        onSubmit={submit}
        sx={{ gap: 1, alignItems: 'start' }}
      >
        <TextField
          multiline
          maxRows={6}
          label="Client IDs"
          helperText="Separate them with commas, or paste a column. A list that you add later keeps them out again."
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          sx={{ flex: 1, maxWidth: 620 }}
        />
        <Button type="submit" variant="outlined" disabled={clients.length === 0}>
          Allow contact again
        </Button>
      </Stack>
      {allowed.length > 0 && (
        <Typography variant="body2" sx={{ mt: 1.5, overflowWrap: 'anywhere' }}>
          Opted back in: {formatList([...named, ...more])}.
        </Typography>
      )}
    </Panel>
  );
}

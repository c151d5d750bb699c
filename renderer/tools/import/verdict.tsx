import { Alert, Box, Button, Chip, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { Preview } from '../../../solver-worker/formats/campaign/preview';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import type { Remedy } from '../../../solver-worker/model/errors';
import { useProject } from '../../frame/navigation';
import { withoutFolder } from '../../instances/without-folder';
import type { Bound } from '../../shared/fields';
import { countOf, formatPercent } from '../../shared/format';
import type { MenuAction } from '../../shared/menu-button';

const LAYOUTS = { wide: 'A row per client.', long: 'A row per client and product.' };
const NOTES_AT_FIRST = 3;

/** A control of the dialog that a remedy leads to. `column` is a header, or the name of a table. */
export type Spot = { readonly field: 'hurdle' | 'encoding' } | { readonly column?: string };

interface VerdictProps {
  readonly preview: Preview;
  readonly options: Bound<ReadOptions>;
  readonly onShow: (spot: Spot) => void;
}

/** What the instance comes to when it is read in this way, or what stops it and the ways out. */
export function Verdict(props: VerdictProps) {
  const { folder } = useProject();
  const { summary, problem, fault, layout } = props.preview;
  if (!summary) {
    const remedies = fault?.remedies ?? [];
    const isQuestion = remedies.some(({ kind }) => kind === 'leave-unused');
    const actions = remedies.flatMap((remedy) => actionsFor(remedy, props));
    return (
      <Alert severity={isQuestion ? 'warning' : 'error'}>
        {withoutFolder(problem ?? '', folder)}
        {actions.length > 0 && (
          <Stack direction="row" sx={{ flexWrap: 'wrap', gap: 1, mt: 1 }}>
            {actions.map(({ label, run }) => (
              <Button key={label} size="small" variant="outlined" onClick={run}>
                {label}
              </Button>
            ))}
          </Stack>
        )}
      </Alert>
    );
  }
  const facts = [
    countOf(summary.clients, 'client'),
    countOf(summary.products, 'product'),
    countOf(summary.allowedOffers, 'allowed offer'),
    ...(summary.rules ? [countOf(summary.rules, 'rule')] : []),
    countOf(summary.pairs, 'cannibal pair'),
  ];
  const hurdle =
    summary.hurdle === null
      ? 'no hurdle rate'
      : `a hurdle rate of ${formatPercent(summary.hurdle, 4)}`;
  return (
    <Alert severity="success">
      <strong>
        Read as {facts.join(', ')} and {hurdle}.
      </strong>{' '}
      {layout && LAYOUTS[layout]}
    </Alert>
  );
}

function actionsFor(remedy: Remedy, { preview, options, onShow }: VerdictProps): MenuAction[] {
  const answer = (label: string, part: ReadOptions) => ({
    label,
    run: () => options.onChange({ ...options.value, ...part }),
  });
  switch (remedy.kind) {
    case 'decimal':
      return [
        answer('3.000 is three', { decimal: 'point' }),
        answer('3.000 is three thousand', { decimal: 'comma' }),
      ];
    case 'date-order':
      return [
        answer('03/04 is 3 April', { dateOrder: 'dmy' }),
        answer('03/04 is March 4', { dateOrder: 'mdy' }),
      ];
    case 'hurdle':
      return [{ label: 'Give the rate', run: () => onShow({ field: 'hurdle' }) }];
    case 'encoding':
      return [{ label: 'Choose the encoding', run: () => onShow({ field: 'encoding' }) }];
    case 'mapping': {
      const column = preview.fault?.remedies.find((it) => it.kind === 'leave-unused')?.name;
      const label = column ? `Say what “${column}” means` : 'Say what the columns mean';
      return preview.tables.length > 0 ? [{ label, run: () => onShow({ column }) }] : [];
    }
    case 'leave-unused': {
      const unused = [...(options.value.unused ?? []), remedy.name];
      return [answer(`Leave “${remedy.name}” unused`, { unused })];
    }
    case 'replace':
      // It is about a file that is being written, and this dialog only reads.
      return [];
  }
}

/** What the reader assumed or passed over, and what the user told it to leave unused. */
export function Notes({
  notes,
  options,
}: {
  notes: readonly string[];
  options: Bound<ReadOptions>;
}) {
  const { folder } = useProject();
  const [showsAll, setShowsAll] = useState(false);
  const { unused = [] } = options.value;
  const isCut = !showsAll && notes.length > NOTES_AT_FIRST + 1;
  const takeBack = (name: string) => {
    const rest = unused.filter((it) => it !== name);
    options.onChange({ ...options.value, unused: rest.length > 0 ? rest : undefined });
  };
  if (notes.length + unused.length === 0) return null;
  return (
    <Box sx={{ mt: -1, typography: 'body2', overflowWrap: 'anywhere' }}>
      <Box component="ul" aria-label="Notes" sx={{ m: 0, pl: 2.5, color: 'text.secondary' }}>
        {notes.slice(0, isCut ? NOTES_AT_FIRST : undefined).map((note, at) => (
          <li key={at}>{withoutFolder(note, folder)}</li>
        ))}
      </Box>
      {isCut && (
        <Button size="small" sx={{ ml: 2 }} onClick={() => setShowsAll(true)}>
          Show all {notes.length} notes
        </Button>
      )}
      {unused.length > 0 && (
        <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'center', gap: 0.75, mt: 0.75 }}>
          <Typography variant="body2">Left unused:</Typography>
          {unused.map((name) => (
            <Chip
              key={name}
              size="small"
              label={name}
              aria-description="Press Delete to use it again"
              onDelete={() => takeBack(name)}
            />
          ))}
        </Stack>
      )}
    </Box>
  );
}

import { Alert, Box, Button, Chip, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { Preview } from '../../../solver-worker/formats/campaign';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import type { Remedy } from '../../../solver-worker/model/errors';
import { useProject } from '../../shared/navigation';
import { withoutFolder } from '../../instances/without-folder';
import type { Bound } from '../../shared/fields';
import { countOf, formatList, formatPercent } from '../../shared/format';
import type { MenuAction } from '../../shared/menu-button';
import { tableWith, withColumn } from './corrections';

const LAYOUTS = { wide: 'A row per client.', long: 'A row per client and product.' };

/** A control of the dialog that a remedy leads to. `column` is a header, or the name of a table. */
export type Spot = { readonly field: 'hurdle' | 'encoding' } | { readonly column?: string };

interface VerdictProps {
  readonly preview: Preview;
  readonly options: Bound<ReadOptions>;
  readonly onShow: (spot: Spot) => void;
}

/** What the instance comes to when it is read in this way, or what stops it and the ways out. */
export function Verdict(props: VerdictProps) {
  const { summary, fault, layout } = props.preview;
  if (!summary) {
    const remedies = fault?.remedies ?? [];
    const isQuestion = remedies.some(({ kind }) => kind === 'leave-unused');
    const actions = remedies.flatMap((remedy) => actionsFor(remedy, props));
    return (
      <Alert severity={isQuestion ? 'warning' : 'error'}>
        {fault?.place && `${fault.place.replace(/^.*[\\/]/, '')}: `}
        {fault?.cause}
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
    ...(summary.pairs > 0
      ? [`${countOf(summary.pairs, 'pair')} of products that exclude each other`]
      : []),
    ...(summary.hurdle === null ? [] : [`a hurdle rate of ${formatPercent(summary.hurdle, 4)}`]),
  ];
  return (
    <Alert severity="success">
      <strong>Read as {formatList(facts)}.</strong> {layout && LAYOUTS[layout]}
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
    case 'new-clients':
      return [answer('Take new clients in, under the lowest limits', { newClients: true })];
    case 'hurdle':
      return [{ label: 'Give the rate', run: () => onShow({ field: 'hurdle' }) }];
    case 'encoding':
      return [{ label: 'Choose the encoding', run: () => onShow({ field: 'encoding' }) }];
    case 'mapping': {
      const column = preview.fault?.remedies.find((it) => it.kind === 'leave-unused')?.name;
      const label = column ? `Say what “${column}” means` : 'Say what the columns mean';
      const table = tableWith(preview.tables, column);
      const position =
        table?.columns.findIndex((it) => it.header === column && it.role === 'attribute') ?? -1;
      const say = preview.tables.length > 0 ? [{ label, run: () => onShow({ column }) }] : [];
      if (!table || position < 0) return say;
      // Its list shows that already, so it cannot be chosen there.
      const mapping = withColumn(options.value.mapping ?? {}, table, position, {
        role: 'attribute',
      });
      return [...say, answer('Keep it for rules of my own', { mapping })];
    }
    case 'leave-unused': {
      const unused = [...(options.value.unused ?? []), remedy.name];
      return [answer(`Leave “${remedy.name}” unused`, { unused })];
    }
    case 'answer': {
      const answers = { ...options.value.answers, [remedy.question]: remedy.answer };
      return [answer(remedy.label[0].toUpperCase() + remedy.label.slice(1), { answers })];
    }
    case 'replace':
      // It is about a file that is being written, and this dialog only reads.
      return [];
  }
}

interface NotesProps {
  readonly notes: readonly string[];
  readonly options: Bound<ReadOptions>;
  /** Where the room is needed for something else, the notes wait behind a button. */
  readonly isFolded: boolean;
}

/** What the reader assumed or passed over, and what the user told it to leave unused. */
export function Notes({ notes, options, isFolded }: NotesProps) {
  const { folder } = useProject();
  const [wasOpened, setWasOpened] = useState(false);
  const { unused = [], answers = {} } = options.value;
  const answered = Object.entries(answers);
  const askAgain = (question: string) => {
    const rest = answered.filter(([it]) => it !== question);
    options.onChange({
      ...options.value,
      answers: rest.length > 0 ? Object.fromEntries(rest) : undefined,
    });
  };
  const takeBack = (name: string) => {
    const rest = unused.filter((it) => it !== name);
    options.onChange({ ...options.value, unused: rest.length > 0 ? rest : undefined });
  };
  if (notes.length + unused.length + answered.length === 0) return null;
  if (isFolded && !wasOpened) {
    return (
      <Button
        size="small"
        sx={{ alignSelf: 'start', mt: -1.25, mb: -1 }}
        onClick={() => setWasOpened(true)}
      >
        Show what was assumed or left unused
      </Button>
    );
  }
  return (
    <Box
      role="group"
      aria-label="Assumed or left unused"
      tabIndex={0}
      sx={{
        mt: -1,
        flexShrink: 0,
        maxHeight: '19vh',
        overflow: 'auto',
        typography: 'body2',
        overflowWrap: 'anywhere',
      }}
    >
      {answered.length > 0 && (
        <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'center', gap: 0.75, mb: 0.5 }}>
          <Typography variant="body2">You answered:</Typography>
          {answered.map(([question, answer]) => (
            <Chip
              key={question}
              size="small"
              label={`${question}: ${answer}`}
              aria-description="Press Delete to be asked again"
              onDelete={() => askAgain(question)}
            />
          ))}
        </Stack>
      )}
      {unused.length > 0 && (
        <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'center', gap: 0.75, mb: 0.5 }}>
          <Typography variant="body2">You left unused:</Typography>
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
      <Box
        component="ul"
        sx={{
          m: 0,
          pl: 2.5,
          columnCount: 2,
          columnGap: 5,
          color: 'text.secondary',
          li: { breakInside: 'avoid' },
        }}
      >
        {notes.map((note, at) => (
          <li key={at}>{withoutFolder(note, folder)}</li>
        ))}
      </Box>
    </Box>
  );
}

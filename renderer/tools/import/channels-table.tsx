import { Paper } from '@mui/material';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import { PlainControls } from '../../scenarios/plain-controls';
import type { Bound } from '../../shared/fields';
import { FigureTable, type FigureColumn } from '../../shared/figure-table';
import { formatForEditing, parseNumber } from '../../shared/format';
import { Explained } from '../../shared/term';
import { moveInColumn } from './terms-table';
import { cellFault } from './typed-terms';

const TERMS = {
  cost: {
    header: 'Cost per offer',
    kind: 'amount',
    blank: 'Unchanged',
    meaning: 'What one offer by this channel costs, in place of any other cost per offer.',
  },
  capacity: {
    header: 'Capacity',
    kind: 'count',
    blank: 'No limit',
    meaning: 'The most offers that go by this channel.',
  },
} as const;

type Term = keyof typeof TERMS;

/** As typed, by channel. */
export type ChannelTexts = Readonly<Record<string, Partial<Record<Term, string>>>>;

const TERM_NAMES = Object.keys(TERMS) as Term[];

export function channelTextsOf(channels: ReadOptions['channels'] = {}): ChannelTexts {
  const textOf = (value?: number) => (value === undefined ? '' : formatForEditing(value));
  return Object.fromEntries(
    Object.entries(channels).map(([name, it]) => [
      name,
      { cost: textOf(it.cost), capacity: textOf(it.capacity) },
    ]),
  );
}

/** Leaves out what is blank or wrong. Undefined if all is. */
export function channelsOf(texts: ChannelTexts): ReadOptions['channels'] {
  const filled = Object.entries(texts).flatMap(([name, cells]) => {
    const values = TERM_NAMES.flatMap((term) => {
      const value = parseNumber(cells[term] ?? '');
      return value === null || cellFault(TERMS[term].kind, cells[term]) ? [] : [[term, value]];
    });
    return values.length > 0 ? [[name, Object.fromEntries(values)]] : [];
  });
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

export const hasChannelFaults = (texts: ChannelTexts) =>
  Object.values(texts).some((cells) =>
    TERM_NAMES.some((it) => cellFault(TERMS[it].kind, cells[it])),
  );

export function ChannelsTable({
  channels,
  value: texts,
  onChange,
}: Bound<ChannelTexts> & { channels: readonly string[] }) {
  const typed = new Map(Object.entries(texts));
  const rows = [...new Set([...channels, ...typed.keys()])];
  if (rows.length === 0) return null;
  const cell = (term: Term, channel: string) => {
    const { header, kind, blank } = TERMS[term];
    const text = typed.get(channel)?.[term] ?? '';
    const fault = cellFault(kind, text);
    return (
      <>
        <input
          aria-label={`${header} by ${channel}`}
          aria-invalid={fault !== null}
          placeholder={blank}
          value={text}
          onChange={({ target }) =>
            onChange({ ...texts, [channel]: { ...typed.get(channel), [term]: target.value } })
          }
          onKeyDown={moveInColumn}
        />
        {fault && <div className="fault">{fault}</div>}
      </>
    );
  };
  const columns: FigureColumn<string>[] = [
    { heading: 'Channel', cell: (channel) => channel },
    ...TERM_NAMES.map((term) => ({
      heading: <Explained meaning={TERMS[term].meaning}>{TERMS[term].header}</Explained>,
      width: 162,
      cell: (channel: string) => cell(term, channel),
    })),
  ];
  return (
    <Paper
      variant="outlined"
      sx={{
        flex: '0 0 480px',
        maxHeight: 240,
        overflow: 'auto',
        'thead th': { top: '0 !important' },
      }}
    >
      <PlainControls>
        <FigureTable label="Channels" rows={rows} columns={columns} />
      </PlainControls>
    </Paper>
  );
}

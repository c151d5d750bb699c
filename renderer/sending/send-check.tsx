// What the check before sending found, and what would go out.
import { Alert, AlertTitle, Button, Paper, Stack } from '@mui/material';
import type { Answer, api } from '../api/client';
import { stalenessWords } from '../runs/staleness';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatAmount, formatCount, formatDate, formatList } from '../shared/format';

export type Check = Answer<typeof api.sending.check>;
type Share = Check['planned'];

const MOST_RULES_NAMED = 4;

interface FindingsProps {
  readonly check: Check;
  readonly runId: string;
  readonly onSolveAgain: () => void;
}

export function Findings({ check, runId, onSolveAgain }: FindingsProps) {
  const { optedOutSince, changedSince, brokenRules, alreadySent, dateWarning, keepsRules } = check;
  const isResent = alreadySent?.runId === runId;
  const since = [
    optedOutSince.clients > 0 &&
      `${countOf(optedOutSince.clients, 'client')} opted out since this plan, such as ${formatList(optedOutSince.examples)}. The lists leave out their ${countOf(optedOutSince.offers, 'offer')}.`,
    stalenessWords(changedSince.filter((it) => it !== 'opt-outs')),
  ].filter(Boolean);
  const solveAgain = !isResent && (
    <Button color="inherit" size="small" onClick={onSolveAgain}>
      Solve again
    </Button>
  );
  const unnamed = brokenRules.length - MOST_RULES_NAMED;
  const isClean = since.length + brokenRules.length === 0 && !dateWarning;
  return (
    <Stack sx={{ gap: 1 }}>
      {isClean && (
        <Alert severity="success">
          Checked against today’s opt-outs, rules and date. The lists keep them all.
        </Alert>
      )}
      {since.length > 0 && (
        <Alert severity="warning" action={solveAgain}>
          {since.join(' ')}
        </Alert>
      )}
      {brokenRules.length > 0 && (
        <Alert severity="warning">
          <AlertTitle sx={{ mb: 0.25 }}>
            The lists break {countOf(brokenRules.length, 'rule')}
          </AlertTitle>
          {brokenRules.slice(0, MOST_RULES_NAMED).map(({ message }, at) => (
            <div key={at}>{message}</div>
          ))}
          {unnamed > 0 && `And ${countOf(unnamed, 'more rule')}. `}
          {check.lists.control?.kind === 'fresh' &&
            since.length === 0 &&
            'A control group that is the same every month is left out before solving, so the rules hold exactly.'}
        </Alert>
      )}
      {dateWarning && <Alert severity="warning">{dateWarning}</Alert>}
      {alreadySent && !isResent && (
        <Alert severity="warning">
          Another plan of this campaign was sent on {formatDate(alreadySent.firstDate)}, so its
          clients may be contacted twice. If this one replaces it, first take it out under History.
        </Alert>
      )}
      {keepsRules && (
        <Alert severity="info">
          This is a what-if. Sending it makes its rules the project’s rules.
        </Alert>
      )}
    </Stack>
  );
}

type Line = readonly [label: string, figure: keyof Share, format: (value: number | null) => string];

const LINES: Line[] = [
  ['Clients', 'clients', formatCount],
  ['Offers', 'offers', formatCount],
  ['Spend', 'spend', formatAmount],
  ['Expected profit', 'profit', formatAmount],
];

type Shares = Pick<Check, 'planned' | 'heldOut' | 'sent'> & { readonly leftOut?: Share };

/** Planned, held out and sent, side by side. */
export function SentFigures({ planned, leftOut, heldOut, sent }: Shares) {
  const shares = {
    Planned: planned,
    ...(leftOut?.offers && { 'Opted out since': leftOut }),
    'Held out': heldOut,
    Sent: sent,
  };
  const columns: FigureColumn<Line>[] = [
    { heading: 'This plan', cell: ([label]) => label },
    ...Object.entries(shares).map(([heading, share]) => ({
      heading,
      cell: ([, figure, format]: Line) =>
        share === sent ? <b>{format(share[figure])}</b> : format(share[figure]),
    })),
  ];
  return (
    <Paper
      variant="outlined"
      sx={{ overflow: 'hidden', flexShrink: 0, '&& :is(td, th)': { py: 0.5, top: 0 } }}
    >
      <FigureTable label="Planned, held out and sent" rows={LINES} columns={columns} />
    </Paper>
  );
}

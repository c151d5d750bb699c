import {
  Alert,
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
  TextField,
  Typography,
} from '@mui/material';
import { keepPreviousData, useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { Remedy } from '../../solver-worker/model/errors';
import { api, Cancelled, Refusal, type Answer } from '../api/client';
import { refresh, useAction, useApi } from '../api/queries';
import { Choice } from '../shared/choice';
import { NumberField, parsePercent, RadioField } from '../shared/fields';
import { formatForEditing } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { Loaded } from '../shared/states';
import { TaskList } from '../shared/task-list';

type Preview = Answer<typeof api.measuring.preview>;
type Options = Parameters<typeof api.measuring.load>[0]['options'];

const AMOUNTS = {
  profit: {
    label: 'Profit',
    hint: 'Each amount counts in full, like the returns that the scores promise.',
  },
  turnover: { label: 'Turnover', hint: 'Only the margin on each amount counts.' },
};

/** The answers to a refusal that only the user can settle. */
const ANSWERS: Partial<Record<Remedy['kind'], [label: string, answer: Options][]>> = {
  decimal: [
    ['A point is the decimal mark', { decimal: 'point' }],
    ['A comma is the decimal mark', { decimal: 'comma' }],
  ],
  'date-order': [
    ['The day comes first', { dateOrder: 'dmy' }],
    ['The month comes first', { dateOrder: 'mdy' }],
  ],
};

interface LoadResultsButtonProps {
  readonly runId: string;
  readonly variant?: 'contained' | 'outlined';
  readonly size?: 'small';
}

export function LoadResultsButton({ runId, ...look }: LoadResultsButtonProps) {
  const [file, setFile] = useState<string | null>(null);
  const choose = useAction(async () => setFile(await api.measuring.chooseSales()));
  return (
    <>
      <Button {...look} sx={{ whiteSpace: 'nowrap' }} onClick={() => choose.busy || choose.run()}>
        Load results…
      </Button>
      {file !== null && (
        <LoadResultsDialog runId={runId} file={file} onClose={() => setFile(null)} />
      )}
    </>
  );
}

interface DialogProps {
  readonly runId: string;
  readonly file: string;
  readonly onClose: () => void;
}

function LoadResultsDialog(props: DialogProps) {
  const { runId, file, onClose } = props;
  const [columns, setColumns] = useState<Options>({});
  const request = { projectId: useProject().id, runId, files: [file], options: columns };
  const preview = useApi(api.measuring.preview, request, {
    gcTime: 0,
    placeholderData: keepPreviousData,
  });
  return (
    <Dialog open fullWidth onClose={(_, reason) => reason === 'escapeKeyDown' && onClose()}>
      <DialogTitle sx={{ overflowWrap: 'anywhere' }}>
        Load results from {file.split(/[\\/]/).pop()}
      </DialogTitle>
      <Loaded query={preview} label="Looking at the file…" errorTitle="This file cannot be used">
        {(found) => (
          <LoadForm {...props} preview={found} columns={columns} onColumns={setColumns} />
        )}
      </Loaded>
      {!preview.isSuccess && (
        <DialogActions>
          <Button onClick={onClose}>Close</Button>
        </DialogActions>
      )}
    </Dialog>
  );
}

interface FormProps extends DialogProps {
  readonly preview: Preview;
  readonly columns: Options;
  readonly onColumns: (columns: Options) => void;
}

function LoadForm({ runId, file, onClose, preview, columns, onColumns }: FormProps) {
  const projectId = useProject().id;
  const lastMargin = preview.margin ?? 1;
  const [amounts, setAmounts] = useState<keyof typeof AMOUNTS>(
    lastMargin < 1 ? 'turnover' : 'profit',
  );
  const [typedMargin, setTypedMargin] = useState(
    lastMargin < 1 ? formatForEditing(100 * lastMargin) : '',
  );
  const [from, setFrom] = useState(preview.from);
  const [to, setTo] = useState(preview.to ?? '');
  const [answers, setAnswers] = useState<Options>({});
  const margin = amounts === 'turnover' ? parsePercent(typedMargin) : 1;
  const isMarginSound = margin > 0 && margin <= 1;
  const hasDates = typeof preview.columns?.date === 'string';

  const load = useMutation({
    async mutationFn(answer: Options) {
      setAnswers({ ...answers, ...answer });
      const window = hasDates ? { from: from || undefined, to: to || undefined } : {};
      const options = { ...columns, ...answers, ...answer, ...window, margin };
      await api.measuring.load({ projectId, runId, files: [file], options });
      await refresh('history');
      onClose();
      navigate({ page: 'results', runId });
    },
  });
  const failure = load.error instanceof Cancelled ? null : load.error;
  const remedies = failure instanceof Refusal ? failure.fault.remedies : [];
  const offered = remedies.flatMap(({ kind }) => ANSWERS[kind] ?? []);
  const headers = preview.headers.filter(Boolean).map((header) => [header, header] as const);
  const dateField = (label: string, value: string, onChange: (value: string) => void) => (
    <TextField
      {...{ label, value }}
      type="date"
      onChange={(event) => onChange(event.target.value)}
      slotProps={{ inputLabel: { shrink: true } }}
    />
  );
  return (
    <>
      <DialogContent>
        <Stack sx={{ gap: 2.5 }}>
          <Hint>
            The file should hold all sales, also those of the control group, whether or not an offer
            was used.
          </Hint>
          {headers.length > 0 && (
            <Box sx={TWO_COLUMNS}>
              <Choice
                label="Client"
                options={headers}
                value={columns.clientColumn ?? preview.columns?.client}
                onChange={(clientColumn) => onColumns({ ...columns, clientColumn })}
              />
              <Choice
                label="Amount"
                options={headers}
                value={columns.amountColumn ?? preview.columns?.amount}
                onChange={(amountColumn) => onColumns({ ...columns, amountColumn })}
              />
            </Box>
          )}
          {preview.problem && <Alert severity="warning">{preview.problem}</Alert>}
          <Box sx={{ ...TWO_COLUMNS, gridTemplateColumns: '1fr 140px', alignItems: 'end' }}>
            <div>
              <Typography variant="h3" sx={{ mb: 1.5 }}>
                The amounts are
              </Typography>
              <RadioField
                label="The amounts are"
                options={AMOUNTS}
                value={amounts}
                onChange={setAmounts}
              />
            </div>
            {amounts === 'turnover' && (
              <NumberField
                label="Margin"
                unit="%"
                value={typedMargin}
                onChange={setTypedMargin}
                invalid={!isMarginSound}
              />
            )}
          </Box>
          {hasDates && (
            <Box sx={TWO_COLUMNS}>
              {dateField('First day that counts', from, setFrom)}
              {dateField('Last day that counts', to, setTo)}
            </Box>
          )}
          {preview.columns && (
            <Hint>
              {hasDates
                ? 'Without a last day, all later sales count. Earlier sales show whether the two groups were alike.'
                : 'The file has no dates, so all its sales count. It should start on the day of the mailing.'}
            </Hint>
          )}
          {failure && (
            <Alert severity="error" sx={{ overflowWrap: 'anywhere' }}>
              {failure.message}
              <Stack direction="row" sx={{ gap: 1, mt: 1, '&:empty': { display: 'none' } }}>
                {offered.map(([label, answer]) => (
                  <Button
                    key={label}
                    size="small"
                    variant="outlined"
                    onClick={() => load.mutate(answer)}
                  >
                    {label}
                  </Button>
                ))}
              </Stack>
            </Alert>
          )}
        </Stack>
      </DialogContent>
      <DialogActions>
        <Box sx={{ flex: 1, minWidth: 0 }}>{load.isPending && <TaskList />}</Box>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          variant="contained"
          loading={load.isPending}
          disabled={!preview.columns || !isMarginSound}
          onClick={() => load.mutate({})}
        >
          Measure
        </Button>
      </DialogActions>
    </>
  );
}

const TWO_COLUMNS = { display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2 };

function Hint({ children }: { children: string }) {
  return (
    <Typography variant="body2" sx={{ color: 'text.secondary' }}>
      {children}
    </Typography>
  );
}

import SearchRounded from '@mui/icons-material/SearchRounded';
import { Box, InputAdornment, Stack, TextField } from '@mui/material';
import { useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { useAction, useCommand } from '../api/queries';
import { Choice } from '../shared/choice';

interface MatrixToolbarProps {
  readonly products: readonly ProductFigures[];
  readonly view: MatrixView;
  readonly onChange: (view: MatrixView) => void;
  /** Gives whether there is such a client. */
  readonly onGoTo: (query: string) => Promise<boolean>;
  readonly children: ReactNode;
}

const CONTACTED = [
  ['all', 'All'],
  ['contacted', 'Contacted'],
  ['not-contacted', 'Not contacted'],
] as const;

const SORTS = [
  ['client', 'As in the file'],
  ['most-profit', 'Highest profit'],
  ['least-profit', 'Lowest profit'],
] as const;

export function MatrixToolbar({ products, view, onChange, onGoTo, children }: MatrixToolbarProps) {
  const offered = products.flatMap(({ name, open }, product) =>
    open ? [[product, name] as const] : [],
  );
  const sx = { width: 144 };
  return (
    <Stack direction="row" sx={{ alignItems: 'center', flexWrap: 'wrap', gap: 1 }}>
      <GoToClient onGoTo={onGoTo} />
      <Choice
        label="Clients"
        value={view.contacted}
        options={CONTACTED}
        onChange={(contacted) => onChange({ ...view, contacted })}
        sx={sx}
      />
      <Choice<number | null>
        label="Offered"
        value={view.product}
        options={[[null, 'Any product'], ...offered]}
        onChange={(product) => onChange({ ...view, product })}
        sx={sx}
      />
      <Choice
        label="Sort"
        value={view.sort}
        options={SORTS}
        onChange={(sort) => onChange({ ...view, sort })}
        sx={sx}
      />
      <Box sx={{ flex: 1 }} />
      {children}
    </Stack>
  );
}

function GoToClient({ onGoTo }: Pick<MatrixToolbarProps, 'onGoTo'>) {
  const [query, setQuery] = useState('');
  const [unknown, setUnknown] = useState<string | null>(null);
  const input = useRef<HTMLInputElement>(null);
  useCommand('find', () => input.current?.select());
  const go = useAction(async () => setUnknown((await onGoTo(query)) ? null : query));
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    if (query.trim()) go.run();
  };
  const startAdornment = (
    <InputAdornment position="start">
      <SearchRounded fontSize="small" />
    </InputAdornment>
  );
  return (
    <form onSubmit={submit}>
      <TextField
        label={query === unknown ? 'No such client' : 'Go to client'}
        placeholder="ID or number"
        value={query}
        error={query === unknown}
        onChange={(event) => setQuery(event.target.value)}
        inputRef={input}
        slotProps={{ input: { startAdornment } }}
        sx={{ width: 176 }}
      />
    </form>
  );
}

import { InputAdornment, Stack, TextField } from '@mui/material';
import type { RunOptions } from '../../solver-worker/workspace/storage/run';
import { parseNumber } from '../shared/format';

/** The options as the user has typed them. */
type Fields = Record<keyof RunOptions, string>;

const FIELDS = [
  {
    name: 'timeLimit',
    label: 'Time limit per run',
    unit: 's',
    hint: 'Keeps the best plan so far. Blank for no limit.',
    fault: 'Enter seconds above 0, or leave it blank.',
  },
  {
    name: 'gap',
    label: 'Allowed gap',
    unit: '%',
    hint: 'Ends once proven this close to the best possible profit.',
    fault: 'Enter a percentage from 0 to 100.',
  },
  {
    name: 'seed',
    label: 'Seed',
    unit: '',
    hint: 'The same seed repeats the same search.',
    fault: 'Enter a whole number, 0 or more.',
  },
] as const;

/** `options` is null while any field is wrong. */
export function readOptionFields(fields: Fields) {
  const number = (text: string) => parseNumber(text) ?? NaN;
  const timeLimit = fields.timeLimit.trim() === '' ? null : number(fields.timeLimit);
  const gap = number(fields.gap) / 100;
  const seed = number(fields.seed);
  const valid = {
    timeLimit: timeLimit === null || timeLimit > 0,
    gap: gap >= 0 && gap <= 1,
    seed: Number.isSafeInteger(seed) && seed >= 0,
  };
  return { valid, options: Object.values(valid).every(Boolean) ? { timeLimit, gap, seed } : null };
}

export function OptionFields({
  fields,
  onChange,
}: {
  fields: Fields;
  onChange: (fields: Fields) => void;
}) {
  const { valid } = readOptionFields(fields);
  return (
    <Stack direction="row" sx={{ gap: 1.5 }}>
      {FIELDS.map(({ name, label, unit, hint, fault }) => (
        <TextField
          key={name}
          label={label}
          value={fields[name]}
          onChange={(event) => onChange({ ...fields, [name]: event.target.value })}
          error={!valid[name]}
          helperText={valid[name] ? hint : fault}
          slotProps={{
            input: { endAdornment: <InputAdornment position="end">{unit}</InputAdornment> },
            inputLabel: { shrink: true },
            formHelperText: { sx: { mx: 0.25, lineHeight: 1.4 } },
          }}
          sx={{ flex: 1 }}
        />
      ))}
    </Stack>
  );
}

import { MenuItem, TextField } from '@mui/material';
import type { SxProps } from '@mui/material/styles';

interface ChoiceProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, label: string])[];
  readonly onChange: (value: Value) => void;
  readonly sx?: SxProps;
}

/** A labelled drop-down list of values of any type. */
export function Choice<Value>({ label, value, options, onChange, sx }: ChoiceProps<Value>) {
  const chosen = options.findIndex(([option]) => option === value);
  return (
    <TextField
      select
      label={label}
      value={chosen < 0 ? '' : chosen}
      onChange={(event) => onChange(options[Number(event.target.value)][0])}
      sx={sx}
    >
      {options.map(([, text], index) => (
        <MenuItem key={index} value={index}>
          {text}
        </MenuItem>
      ))}
    </TextField>
  );
}

import {
  Checkbox,
  FormControlLabel,
  InputAdornment,
  Radio,
  RadioGroup,
  TextField,
  Typography,
} from '@mui/material';
import { parseNumber } from './format';

export interface Bound<Value> {
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

interface FieldProps<Value> extends Bound<Value> {
  readonly label: string;
  readonly hint?: string;
}

const HINT = { sx: { mx: 0.25, lineHeight: 1.4, '&.Mui-disabled': { color: 'text.secondary' } } };

/** A percentage as typed, as a fraction. The rounding drops the noise of dividing by 100. */
export const parsePercent = (text: string) =>
  Number(((parseNumber(text.replace('%', '')) ?? NaN) / 100).toPrecision(15));

interface NumberFieldProps extends FieldProps<string> {
  readonly unit?: string;
  /** What a blank field means. Without it, a number is required. */
  readonly blank?: string;
  readonly invalid?: boolean;
  readonly disabled?: boolean;
}

export function NumberField({
  value,
  onChange,
  hint,
  unit,
  blank,
  invalid,
  ...rest
}: NumberFieldProps) {
  const unreadable =
    value.trim() === '' ? !blank : parseNumber(value.replace(unit ?? '', '')) === null;
  return (
    <TextField
      {...rest}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      error={invalid ?? unreadable}
      helperText={hint}
      placeholder={blank}
      slotProps={{
        input: { endAdornment: unit && <InputAdornment position="end">{unit}</InputAdornment> },
        inputLabel: { shrink: true },
        formHelperText: HINT,
      }}
    />
  );
}

function ExplainedLabel({ label, hint }: { label: string; hint?: string }) {
  return (
    <>
      {label}
      <Typography
        component="span"
        variant="caption"
        sx={{ display: 'block', color: 'text.secondary', lineHeight: 1.4 }}
      >
        {hint}
      </Typography>
    </>
  );
}

const TOP_ALIGNED = { alignItems: 'start', mr: 0, '& .MuiButtonBase-root': { mt: '-8px' } };

export function CheckField({ label, hint, value, onChange }: FieldProps<boolean>) {
  return (
    <FormControlLabel
      control={<Checkbox checked={value} onChange={(_, checked) => onChange(checked)} />}
      label={<ExplainedLabel label={label} hint={hint} />}
      sx={TOP_ALIGNED}
    />
  );
}

interface RadioFieldProps<Value extends string> extends FieldProps<Value> {
  readonly options: Record<Value, { label: string; hint: string }>;
}

export function RadioField<Value extends string>({
  label,
  options,
  value,
  onChange,
}: RadioFieldProps<Value>) {
  return (
    <RadioGroup
      aria-label={label}
      value={value}
      onChange={(_, chosen) => onChange(chosen as Value)}
      sx={{ gap: 1.5 }}
    >
      {(Object.keys(options) as Value[]).map((option) => (
        <FormControlLabel
          key={option}
          value={option}

          control={<Radio size="small" />}
          label={<ExplainedLabel label={options[option].label} hint={options[option].hint} />}
          sx={TOP_ALIGNED}
        />
      ))}
    </RadioGroup>
  );
}

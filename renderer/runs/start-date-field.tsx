import { TextField } from '@mui/material';
import type { Dating } from '../../solver-worker/projects/sent-contacts';
import type { Bound } from '../shared/fields';

/** A date field gives other years while one is being typed. */
export const isDate = (text: string) => /^(19|2\d)\d\d-\d\d-\d\d$/.test(text);

interface StartDateFieldProps extends Bound<string> {
  readonly dating: Dating;
  /** The offers are going out. */
  readonly sent?: boolean;
  readonly hint?: string;
}

/** Places offers in the calendar where their data does not. */
export function StartDateField({ dating, sent, hint, value, onChange }: StartDateFieldProps) {
  if (dating.kind === 'dates' || dating.kind === 'some-dates') return null;
  const hints = {
    none: 'The day on which the first offers go out.',

    'day-numbers': 'The offers have day numbers, and the other days follow from this one.',
  };
  const plainLabel = sent ? 'Sent on' : 'Planned for';
  return (
    <TextField
      type="date"
      label={dating.kind === 'day-numbers' ? `Date of day ${dating.firstDay}` : plainLabel}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      error={!isDate(value)}
      helperText={hint ?? hints[dating.kind]}
      slotProps={{ inputLabel: { shrink: true }, formHelperText: { sx: { mx: 0.25 } } }}
      fullWidth
    />
  );
}

import { TextField } from '@mui/material';
import type { Dating } from '../../solver-worker/projects/sent-contacts';
import type { Bound } from '../shared/fields';

/** A date field gives other years while one is being typed. */
export const isDate = (text: string) => /^(19|2\d)\d\d-\d\d-\d\d$/.test(text);

interface StartDateFieldProps extends Bound<string> {
  readonly dating: Dating;
  /** The offers have gone out. */
  readonly sent?: boolean;
}

/** Places offers in the calendar where their data does not. */
export function StartDateField({ dating, sent, value, onChange }: StartDateFieldProps) {
  if (dating.kind === 'dates' || (dating.kind === 'some-dates' && !sent)) return null;
  const hints = {
    none: 'The offers have no dates, so all count as going out on this day.',
    'some-dates': 'For the offers that have no date of their own.',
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
      helperText={hints[dating.kind]}
      slotProps={{ inputLabel: { shrink: true }, formHelperText: { sx: { mx: 0.25 } } }}
      sx={{ '& .MuiInputBase-root': { width: 200 } }}
    />
  );
}

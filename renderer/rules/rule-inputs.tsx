// The inputs that the forms of rules are made of.
import { Autocomplete, InputAdornment, TextField } from '@mui/material';
import { useMemo, useState } from 'react';
import { periodNamed } from '../../solver-worker/model/calendar';
import { isShare } from '../../solver-worker/model/rule';
import type { Campaign } from './campaign-queries';
import type { Faults, RuleDraft } from './rule-draft';
import { capitalised } from './wording';

export interface RuleFieldsProps {
  readonly campaign: Campaign;
  /** The measure that a penalty is taken from. */
  readonly goal: string;
  readonly draft: RuleDraft;
  readonly faults: Faults;
  readonly onChange: (part: Partial<RuleDraft>) => void;
}

export const PAST_COUNTS = 'Past contacts and sent plans count too.';

export function MeasureField({
  field,
  label,
  campaign,
  draft,
  faults,
  onChange,
}: RuleFieldsProps & { field: 'measure' | 'over'; label: string }) {
  return (
    <Autocomplete
      disableClearable
      autoHighlight
      options={[...new Set([...campaign.measures, draft[field]])]}
      getOptionLabel={capitalised}
      getOptionKey={(measure) => measure}
      value={draft[field]}
      onChange={(_, measure) => onChange({ [field]: measure })}
      renderInput={(params) => (
        <TextField {...params} label={label} error={!!faults.measure} helperText={faults[field]} />
      )}
    />
  );
}

interface PerFieldProps extends RuleFieldsProps {
  readonly label: string;
  readonly blank: string;
  readonly hint?: string;
  /** The calendar periods follow them. */
  readonly options: readonly string[];
}

export function PerField({
  label,
  blank,
  hint,
  options,
  campaign,
  draft,
  faults,
  onChange,
}: PerFieldProps) {
  // A new array would count as a new choice, and clear what is being typed.
  const per = useMemo(() => [...draft.per], [draft.per]);
  const isPeriod = (name: string) => campaign.periods.includes(name);
  const countsPast = draft.kind === 'limit' && !draft.form && per.some(isPeriod);
  return (
    <Autocomplete
      multiple
      autoHighlight
      size="small"
      options={[
        ...new Set([...options, ...per.filter((it) => !isPeriod(it)), ...campaign.periods]),
      ]}
      getOptionLabel={(name) => (isPeriod(name) ? `Calendar ${periodNamed(name)}` : name)}
      value={per}
      onChange={(_, next) => onChange({ per: next })}
      renderInput={(params) => (
        <TextField
          {...params}
          label={label}
          placeholder={per.length === 0 ? blank : undefined}
          error={!!faults.per}
          helperText={faults.per ?? (countsPast ? PAST_COUNTS : hint)}
          slotProps={{
            ...params.slotProps,
            inputLabel: { ...params.slotProps.inputLabel, shrink: true },
            formHelperText: { sx: { mx: 0.25, lineHeight: 1.4 } },
          }}
        />
      )}
    />
  );
}

/** A number, or a column that gives each group its own. */
export function BoundField({
  side,
  campaign,
  draft,
  faults,
  onChange,
}: RuleFieldsProps & { side: 'min' | 'max' }) {
  const columns = draft.per.length > 0 ? campaign.limitColumns : [];
  const [isOpen, setOpen] = useState(false);
  // An open list with nothing to show would still take the first Escape.
  const typed = draft[side].trim().toLowerCase();
  const hasMatch = columns.some((column) => column.toLowerCase().includes(typed));
  const isPercent = isShare(draft) && !/[\p{L}%]/u.test(draft[side]);
  return (
    <Autocomplete
      freeSolo
      open={isOpen && hasMatch}
      onOpen={() => setOpen(true)}
      onClose={() => setOpen(false)}
      disableClearable
      forcePopupIcon={columns.length > 0}
      disabled={draft.onlyReports}
      options={columns}
      groupBy={() => 'Each group’s own, from a column'}
      value={draft[side]}
      inputValue={draft[side]}
      onInputChange={(_, text) => onChange({ [side]: text })}
      renderInput={({ slotProps, ...params }) => (
        <TextField
          {...params}
          name={side}
          label={side === 'min' ? 'At least' : 'At most'}
          placeholder={columns.length > 0 ? 'A number or a column' : 'No limit'}
          error={!!faults[side]}
          helperText={faults[side]}
          slotProps={{
            ...slotProps,
            inputLabel: { ...slotProps.inputLabel, shrink: true },
            input: {
              ...slotProps.input,
              endAdornment: (
                <>
                  {isPercent && <InputAdornment position="end">%</InputAdornment>}
                  {slotProps.input.endAdornment}
                </>
              ),
            },
          }}
        />
      )}
    />
  );
}

export function DayField({
  end,
  campaign,
  draft,
  faults,
  onChange,
}: RuleFieldsProps & { end: 'from' | 'to' }) {
  const isDate = draft[end] === '' ? campaign.dates === 'date' : /^\d{4}-/.test(draft[end]);
  return (
    <TextField
      label={`${end === 'from' ? 'Dated from' : 'Dated until'}${isDate ? '' : ' day'}`}
      type={isDate ? 'date' : 'text'}
      placeholder={end === 'from' ? 'The first' : 'The last'}
      value={draft[end]}
      onChange={({ target }) => onChange({ [end]: target.value })}
      error={!!faults[end]}
      helperText={faults[end]}
      slotProps={{ inputLabel: { shrink: true } }}
    />
  );
}

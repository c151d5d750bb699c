// The fields of a limit, and those of a conflict or an only-with rule.
import { Autocomplete, Box, InputAdornment, TextField } from '@mui/material';
import { useMemo } from 'react';
import { Choice } from '../shared/choice';
import { CheckField, NumberField } from '../shared/fields';
import type { Campaign } from './campaign-queries';
import { FilterFields } from './filter-fields';
import {
  mayExemptClosed,
  type Faults,
  type FilterList,
  type RuleDraft,
  type TextField as TypedField,
} from './rule-draft';
import { capitalised } from './wording';

export interface RuleFieldsProps {
  readonly campaign: Campaign;
  /** The measure that a penalty is taken from. */
  readonly goal: string;
  readonly draft: RuleDraft;
  readonly faults: Faults;
  readonly onChange: (part: Partial<RuleDraft>) => void;
}

const FORMS = [
  [undefined, 'Total'],
  ['average', 'Average per offer'],
  ['share', 'Share of the whole plan'],
] as const;
const PAST_COUNTS = 'Past contacts and sent plans count too.';
const THIRDS = {
  display: 'grid',
  gridTemplateColumns: 'repeat(3, minmax(0, 1fr))',
  columnGap: 1.5,
  rowGap: 2,
  alignItems: 'start',
};

const typed = ({ draft, faults, onChange }: RuleFieldsProps, field: TypedField, hint?: string) => ({
  value: draft[field],
  onChange: (text: string) => onChange({ [field]: text }),
  invalid: faults[field] !== undefined,
  hint: faults[field] ?? hint,
});

const filtered = ({ campaign, draft, faults, onChange }: RuleFieldsProps, list: FilterList) => ({
  campaign,
  value: draft[list],
  onChange: (filters: RuleDraft[FilterList]) => onChange({ [list]: filters }),
  faultAt: (position: number) => faults[`${list} ${position}`],
});

export function LimitFields(props: RuleFieldsProps) {
  const { campaign, goal, draft, faults, onChange } = props;
  const hasDays = campaign.dates !== null || draft.withinDays + draft.from + draft.to !== '';
  // A new array would count as a new choice, and clear what is being typed.
  const per = useMemo(() => [...draft.per], [draft.per]);
  const unit = draft.form
    ? `unit of ${draft.measure}`
    : draft.measure === 'offers'
      ? 'offer'
      : 'unit';
  return (
    <>
      <Box sx={THIRDS}>
        <Choice
          label="Figure"
          options={FORMS}
          value={draft.form}
          onChange={(form) => onChange({ form })}
        />
        <Autocomplete
          disableClearable
          autoHighlight
          options={[...new Set([...campaign.measures, draft.measure])]}
          getOptionLabel={capitalised}
          getOptionKey={(measure) => measure}
          value={draft.measure}
          onChange={(_, measure) => onChange({ measure })}
          renderInput={(params) => (
            <TextField
              {...params}
              label="Measure"
              error={!!faults.measure}
              helperText={faults.measure}
            />
          )}
        />
        <Autocomplete
          multiple
          autoHighlight
          size="small"
          options={[...new Set([...campaign.groupings, ...draft.per])]}
          value={per}
          onChange={(_, next) => onChange({ per: next })}
          renderInput={(params) => (
            <TextField
              {...params}
              label="For each"
              placeholder={draft.per.length === 0 ? 'The whole campaign' : undefined}
              error={!!faults.per}
              helperText={faults.per}
              slotProps={{
                ...params.slotProps,
                inputLabel: { ...params.slotProps.inputLabel, shrink: true },
              }}
            />
          )}
        />
        <BoundField side="min" {...props} />
        <BoundField side="max" {...props} />
        <NumberField
          label="Within any"
          unit="days"
          blank={hasDays ? 'The whole campaign' : 'The offers have no dates'}
          disabled={!hasDays}
          {...typed(props, 'withinDays', draft.withinDays && !draft.form ? PAST_COUNTS : undefined)}
        />
      </Box>
      {mayExemptClosed(draft) && (
        <CheckField
          label="Only if the product is open"
          hint="Otherwise every product must reach the minimum, so none can stay closed."
          value={draft.ifOpen}
          onChange={(ifOpen) => onChange({ ifOpen })}
        />
      )}
      <FilterFields title="Which offers count" blank="All of them" {...filtered(props, 'where')} />
      {hasDays && (
        <Box sx={THIRDS}>
          <DayField end="from" {...props} />
          <DayField end="to" {...props} />
        </Box>
      )}
      <Box sx={{ ...THIRDS, minHeight: 44 }}>
        <CheckField
          label="Only report it"
          hint="The result shows the figure, under no limit."
          value={draft.onlyReports}
          onChange={(onlyReports) => onChange({ onlyReports })}
        />
        {!draft.onlyReports && (
          <CheckField
            label="Soft"
            hint="The plan may miss the limit, at a cost."
            value={draft.isSoft}
            onChange={(isSoft) => onChange({ isSoft })}
          />
        )}
        {!draft.onlyReports && draft.isSoft && (
          <TextField
            name="penalty"
            label={`Cost of each ${unit} missed`}
            placeholder={`In ${goal}`}
            value={draft.penalty}
            onChange={({ target }) => onChange({ penalty: target.value })}
            error={!!faults.penalty}
            helperText={faults.penalty}
            slotProps={{ inputLabel: { shrink: true } }}
          />
        )}
      </Box>
    </>
  );
}

/** A number, or a column that gives each group its own. */
function BoundField({
  side,
  campaign,
  draft,
  faults,
  onChange,
}: RuleFieldsProps & { side: 'min' | 'max' }) {
  const columns = draft.per.length > 0 ? campaign.limitColumns : [];
  const isPercent = draft.form === 'share' && !/[\p{L}%]/u.test(draft[side]);
  return (
    <Autocomplete
      freeSolo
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

function DayField({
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

export function SequenceFields(props: RuleFieldsProps) {
  const isConflict = props.draft.kind === 'conflict';
  const hasDays = props.campaign.dates !== null || props.draft.daysApart !== '';
  const first = (
    <FilterFields
      title={isConflict ? 'The first offer' : 'The offer that it needs'}
      blank="Any offer"
      {...filtered(props, 'first')}
    />
  );
  const then = (
    <FilterFields
      title={isConflict ? 'The offer that it rules out' : 'The offer that needs another'}
      blank="Any offer"
      {...filtered(props, 'then')}
    />
  );
  return (
    <>
      {isConflict ? first : then}
      {isConflict ? then : first}
      <Box sx={THIRDS}>
        <NumberField
          label="Days apart"
          unit="days"
          blank={hasDays ? (isConflict ? 'Never both' : 'At any time') : 'The offers have no dates'}
          disabled={!hasDays}
          {...typed(
            props,
            'daysApart',
            isConflict
              ? 'From this many days on, both may go out.'
              : 'It must come less than this many days before.',
          )}
        />
      </Box>
    </>
  );
}

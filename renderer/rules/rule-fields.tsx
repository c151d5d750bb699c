// The fields of a limit, and those of a conflict or an only-with rule.
import { Box, TextField } from '@mui/material';
import { Choice } from '../shared/choice';
import { CheckField, NumberField } from '../shared/fields';
import { FilterFields } from './filter-fields';
import {
  mayExemptClosed,
  type FilterList,
  type RuleDraft,
  type TextField as TypedField,
} from './rule-draft';
import {
  BoundField,
  DayField,
  MeasureField,
  PAST_COUNTS,
  PerField,
  type RuleFieldsProps,
} from './rule-inputs';

const FORMS = [
  [undefined, 'Total'],
  ['average', 'Average per offer'],
  ['share', 'Share of the whole plan'],
  ['group-share', 'Share within each group'],
  ['ratio', 'Ratio of two totals'],
] as const;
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
  const unit = draft.form
    ? `unit of ${draft.measure}`
    : draft.measure === 'offers'
      ? 'offer'
      : draft.measure === 'clients'
        ? 'client'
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
        <MeasureField field="measure" label="Measure" {...props} />
        {draft.form === 'ratio' && <MeasureField field="over" label="Divided by" {...props} />}
        <PerField
          label="For each"
          blank="The whole campaign"
          options={campaign.groupings}
          {...props}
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

/** The one field of a rule such as a total budget. */
export function OneNumberField(props: RuleFieldsProps) {
  return (
    <Box sx={{ maxWidth: 260 }}>
      <BoundField side={props.draft.asksFor} {...props} />
    </Box>
  );
}

export function SequenceFields(props: RuleFieldsProps) {
  const isConflict = props.draft.kind === 'conflict';
  const hasDays = props.campaign.dates !== null || props.draft.daysApart !== '';
  const shared = props.campaign.attributes
    .filter(({ of, name }) => of === 'client' && name !== 'Client')
    .map(({ name }) => name);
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
        <PerField
          label="Within the same"
          blank="Client"
          hint="The two offers may also go to two clients who share this."
          options={shared}
          {...props}
        />
      </Box>
    </>
  );
}

// The choices of the lists dialog: as the user types them, and as the export takes them.
import {
  Autocomplete,
  Checkbox,
  FormControl,
  FormControlLabel,
  FormGroup,
  FormLabel,
  Stack,
  TextField,
} from '@mui/material';
import type { ListChoices } from '../../solver-worker/exports/mailing-list';
import type { Answer, api } from '../api/client';
import { Choice } from '../shared/choice';
import { decimalMarkInUse } from '../shared/decimal-mark';
import { CheckField, NumberField, parsePercent, type Bound } from '../shared/fields';
import { formatForEditing, parseNumber } from '../shared/format';

export type ListColumns = Answer<typeof api.exporting.listColumns>;

export interface ListLayout {
  readonly forExcel: boolean;
  readonly columns: string[];
  readonly splitBy: string[];
}

export interface ControlForm {
  readonly isOn: boolean;
  readonly share: string;
  readonly seed: string;
}

/** Where the decimal mark is a comma, Excel expects semicolons between the fields. */
export const excelStyle = () => (decimalMarkInUse() === ',' ? 'excel-semicolon' : 'excel');

export function controlFormOf(group: ListColumns['controlGroup']): ControlForm {
  const { share, seed } = group ?? { share: 0.1, seed: 1 };
  return { isOn: group !== null, share: formatForEditing(100 * share), seed: String(seed) };
}

function readControl(form: ControlForm) {
  const [share, seed] = [parsePercent(form.share), parseNumber(form.seed) ?? NaN];
  return { share, seed, isShare: share > 0 && share < 1, isSeed: Number.isSafeInteger(seed) };
}

/** Null while a field is wrong. */
export function choicesOf(
  { forExcel, ...layout }: ListLayout,
  control: ControlForm,
): ListChoices | null {
  const { share, seed, isShare, isSeed } = readControl(control);
  if (control.isOn && !(isShare && isSeed)) return null;
  const controlGroup = control.isOn ? { share, seed } : null;
  return { ...layout, style: forExcel ? excelStyle() : 'plain', controlGroup };
}

const COLUMN_GROUPS = { client: 'Of the client', offer: 'Of the offer', product: 'Of the product' };

export function LayoutFields({
  available,
  value,
  onChange,
}: Bound<ListLayout> & { available: ListColumns }) {
  const { columns, splits } = available;
  const groups = new Map(columns.map(({ name, of }) => [name, COLUMN_GROUPS[of]]));
  const toggleSplit = (toggled: string, isOn: boolean) => {
    const isChosen = (name: string) => (name === toggled ? isOn : value.splitBy.includes(name));
    onChange({ ...value, splitBy: splits.map(({ name }) => name).filter(isChosen) });
  };
  return (
    <>
      <Autocomplete
        multiple
        autoHighlight
        disableCloseOnSelect
        size="small"
        disabled={columns.length === 0}
        options={[...groups.keys()]}
        groupBy={(name) => groups.get(name) ?? ''}
        noOptionsText="No such column"
        value={value.columns}
        onChange={(_, chosen) => onChange({ ...value, columns: chosen })}
        renderInput={(params) => (
          <TextField
            {...params}
            autoFocus
            label="Client columns"
            helperText={
              columns.length > 0
                ? 'Such as name, email and address.'
                : 'This campaign’s tables have no further columns.'
            }
          />
        )}
      />
      <FormControl component="fieldset">
        <FormLabel component="legend" sx={{ typography: 'body2' }}>
          A separate file for each
        </FormLabel>
        <FormGroup row>
          {splits.map(({ name, isPossible }) => (
            <FormControlLabel
              key={name}
              label={name}
              disabled={!isPossible}
              control={
                <Checkbox
                  checked={value.splitBy.includes(name)}
                  onChange={(_, checked) => toggleSplit(name, checked)}
                />
              }
            />
          ))}
        </FormGroup>
      </FormControl>
      <Choice
        label="To be opened in"
        value={value.forExcel}
        options={[
          [true, 'Excel (IDs stay text)'],
          [false, 'Another system (plain CSV)'],
        ]}
        onChange={(forExcel) => onChange({ ...value, forExcel })}
      />
    </>
  );
}

export function ControlFields({ value, onChange }: Bound<ControlForm>) {
  const { isShare, isSeed } = readControl(value);
  return (
    <>
      <CheckField
        label="Hold out a control group"
        hint="Random clients of the plan get nothing, so that you can measure what the campaign adds."
        value={value.isOn}
        onChange={(isOn) => onChange({ ...value, isOn })}
      />
      <Stack direction="row" sx={{ gap: 1.5 }}>
        <NumberField
          label="Share of clients"
          unit="%"
          hint={isShare ? 'Of those who would get an offer.' : 'Above 0 and below 100.'}
          invalid={!isShare}
          disabled={!value.isOn}
          value={value.share}
          onChange={(share) => onChange({ ...value, share })}
        />
        <NumberField
          label="Seed"
          hint={isSeed ? 'Another seed draws other clients.' : 'A whole number.'}
          invalid={!isSeed}
          disabled={!value.isOn}
          value={value.seed}
          onChange={(seed) => onChange({ ...value, seed })}
        />
      </Stack>
    </>
  );
}

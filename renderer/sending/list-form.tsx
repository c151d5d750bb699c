// What the lists carry, and how they are split.
import {
  Autocomplete,
  Checkbox,
  FormControl,
  FormControlLabel,
  FormGroup,
  FormLabel,
  TextField,
} from '@mui/material';

import type { Answer, api } from '../api/client';
import { Choice } from '../shared/choice';
import { decimalMarkInUse } from '../shared/decimal-mark';
import { CheckField, type Bound } from '../shared/fields';
import type { ProjectSettings } from '../shared/project-settings';

export type ListColumns = Answer<typeof api.exporting.listColumns>;

export type ListSettings = ProjectSettings['lists'];

/** Where the decimal mark is a comma, Excel expects semicolons between the fields. */
const excelStyle = () => (decimalMarkInUse() === ',' ? 'excel-semicolon' : 'excel');

/** The settings for this plan and this computer: another month's data may lack a column. */
export function fittedTo({ columns, splits }: ListColumns, lists: ListSettings): ListSettings {
  return {
    ...lists,
    style: lists.style === 'plain' ? 'plain' : excelStyle(),
    columns: (lists.columns ?? []).filter((chosen) => columns.some(({ name }) => name === chosen)),
    splitBy: (lists.splitBy ?? []).filter((chosen) =>
      splits.some((it) => it.name === chosen && it.isPossible),
    ),
  };
}

const COLUMN_GROUPS = { client: 'Of the client', offer: 'Of the offer', product: 'Of the product' };

export function LayoutFields({
  available,
  value,
  onChange,
}: Bound<ListSettings> & { available: ListColumns }) {
  const { columns, splits } = available;
  const { splitBy = [] } = value;
  const groups = new Map(columns.map(({ name, of }) => [name, COLUMN_GROUPS[of]]));
  const toggleSplit = (toggled: string, isOn: boolean) => {
    const isChosen = (name: string) => (name === toggled ? isOn : splitBy.includes(name));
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
            label="Columns that go along"
            helperText={columns.length === 0 && 'This campaign’s tables have no further columns.'}
          />
        )}
      />
      <CheckField
        label="With each offer’s cost and expected profit"
        value={value.money !== false}
        onChange={(money) => onChange({ ...value, money })}
      />
      <FormControl component="fieldset" sx={{ mt: -1 }}>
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
                  checked={splitBy.includes(name)}
                  onChange={(_, checked) => toggleSplit(name, checked)}
                />
              }
            />
          ))}
        </FormGroup>
      </FormControl>
      <Choice
        label="To be opened in"
        value={value.style !== 'plain'}
        options={[
          [true, 'Excel (IDs stay text)'],
          [false, 'Another system (plain CSV)'],
        ]}
        onChange={(forExcel) => onChange({ ...value, style: forExcel ? excelStyle() : 'plain' })}
      />
    </>
  );
}

import SearchRounded from '@mui/icons-material/SearchRounded';
import { InputAdornment, MenuItem, TextField } from '@mui/material';
import { useRef } from 'react';
import { useCommand } from '../../api/queries';

interface FilterProps {
  readonly label: string;
  /** Empty lets every row through. */
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** Whether `text` holds every word of the search, in any order and letter case. */
export function matchesSearch(text: string, search: string): boolean {
  const lowered = text.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lowered.includes(word));
}

export function SearchField({ label, value, onChange }: FilterProps) {
  const input = useRef<HTMLInputElement>(null);
  useCommand('find', () => input.current?.select());
  const startAdornment = (
    <InputAdornment position="start">
      <SearchRounded fontSize="small" />
    </InputAdornment>
  );
  return (
    <TextField
      type="search"
      placeholder={label}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      inputRef={input}
      slotProps={{ input: { startAdornment }, htmlInput: { 'aria-label': label } }}
      sx={{ flex: '0 1 240px', minWidth: 120 }}
    />
  );
}

interface ChoiceFilterProps extends FilterProps {
  /** The value of every row. With only one kind there is nothing to filter, and nothing is shown. */
  readonly values: (string | null)[];
}

export function ChoiceFilter({ label, value, onChange, values }: ChoiceFilterProps) {
  const choices = [...new Set([...values, value])].flatMap((choice) => choice || []).sort();
  if (new Set(values).size < 2 && value === '') return null;
  const renderValue = () => `${label}: ${value || 'All'}`;
  return (
    <TextField
      select
      value={value}
      onChange={(event) => onChange(event.target.value)}
      slotProps={{
        select: { displayEmpty: true, renderValue },
        htmlInput: { 'aria-label': label },
      }}
      sx={{ maxWidth: 220 }}
    >
      <MenuItem value="">All</MenuItem>
      {choices.map((choice) => (
        <MenuItem key={choice} value={choice}>
          {choice}
        </MenuItem>
      ))}
    </TextField>
  );
}

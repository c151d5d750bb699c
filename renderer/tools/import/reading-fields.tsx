import { Box } from '@mui/material';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import { Choice } from '../../shared/choice';
import { NumberField, type Bound } from '../../shared/fields';

const DECIMAL_MARKS = [
  [undefined, 'Work it out'],
  ['point', 'Point: 3.000 is three'],
  ['comma', 'Comma: 3.000 is three thousand'],
] as const;

const ENCODINGS = Object.entries({
  '': 'Work it out',
  'utf-8': 'Unicode (UTF-8)',
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  shift_jis: 'Japanese',
  gbk: 'Chinese, simplified',
  big5: 'Chinese, traditional',
  'euc-kr': 'Korean',
});

interface ReadingFieldsProps {
  readonly options: Bound<ReadOptions>;
  /** As typed. */
  readonly hurdle: Bound<string> & { readonly invalid: boolean };
}

/** The answers to what a file can leave open. */
export function ReadingFields({ options: { value, onChange }, hurdle }: ReadingFieldsProps) {
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: 'repeat(3, 1fr)', gap: 1.5 }}>
      <NumberField
        label="Hurdle rate"
        unit="%"
        blank="As in the file"
        hint={hurdle.invalid ? 'Enter a percentage of 0 or more, or leave it blank.' : undefined}
        {...hurdle}
      />
      <Choice
        label="Decimal mark"
        options={DECIMAL_MARKS}
        value={value.decimal}
        onChange={(decimal) => onChange({ ...value, decimal })}
      />
      <Choice
        label="Text encoding"
        options={ENCODINGS}
        value={value.encoding ?? ''}
        onChange={(encoding) => onChange({ ...value, encoding: encoding || undefined })}
      />
    </Box>
  );
}

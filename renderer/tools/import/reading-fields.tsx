import { Box } from '@mui/material';
import type { ReactNode } from 'react';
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

const DATE_ORDERS = [
  [undefined, 'Work it out'],
  ['dmy', 'Day first: 03/04 is 3 April'],
  ['mdy', 'Month first: 03/04 is March 4'],
] as const;

const TIME_ZONES = [
  [undefined, 'UTC'] as const,
  ...Intl.supportedValuesOf('timeZone').map((zone) => [zone, zone] as const),
];

export function HurdleField(props: Bound<string> & { invalid: boolean; blank: string }) {
  const hint = props.invalid ? 'Enter a percentage of 0 or more, or leave it blank.' : undefined;
  return (
    <Box data-field="hurdle" sx={{ display: 'grid' }}>
      <NumberField label="Hurdle rate" unit="%" hint={hint} {...props} />
    </Box>
  );
}

interface ReadingFieldsProps {
  readonly options: Bound<ReadOptions>;
  /** Further fields, which come first. */
  readonly children: ReactNode;
}

/** The answers to what a file can leave open. */
export function ReadingFields({ options: { value, onChange }, children }: ReadingFieldsProps) {
  return (
    <Box
      sx={{
        display: 'grid',
        gridAutoFlow: 'column',
        gridAutoColumns: 'minmax(0, 1fr)',
        gap: 1.5,
        alignItems: 'start',
      }}
    >
      {children}
      <Choice
        label="Decimal mark"
        options={DECIMAL_MARKS}
        value={value.decimal}
        onChange={(decimal) => onChange({ ...value, decimal })}
      />
      <Choice
        label="Order of dates"
        options={DATE_ORDERS}
        value={value.dateOrder}
        onChange={(dateOrder) => onChange({ ...value, dateOrder })}
      />
      <Box data-field="encoding" sx={{ display: 'grid' }}>
        <Choice
          label="Text encoding"
          options={ENCODINGS}
          value={value.encoding ?? ''}
          onChange={(encoding) => onChange({ ...value, encoding: encoding || undefined })}
        />
      </Box>
      <Choice
        label="Time zone of timestamps"
        options={TIME_ZONES}
        value={value.timeZone}
        onChange={(timeZone) => onChange({ ...value, timeZone })}
      />
    </Box>
  );
}

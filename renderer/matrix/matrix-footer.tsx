import { Box, Checkbox, FormControlLabel, Stack, Typography } from '@mui/material';
import type { Bound } from '../shared/fields';
import { countOf, formatCount } from '../shared/format';
import { Term } from '../shared/term';
import { shade } from './styles';

export interface Switch extends Bound<boolean> {
  readonly label: string;
}

interface MatrixFooterProps {
  readonly rowCount: number;
  readonly clients: number;
  readonly selectedCount: number;
  readonly isList: boolean;
  readonly switches: readonly Switch[];
}

export function MatrixFooter({
  rowCount,
  clients,
  selectedCount,
  isList,
  switches,
}: MatrixFooterProps) {
  return (
    <Stack
      direction="row"
      sx={{
        alignItems: 'center',
        flexWrap: 'wrap',
        columnGap: 2,
        my: -1,
        minHeight: 28,
        typography: 'caption',
        color: 'text.secondary',
      }}
    >
      <Typography role="status" variant="inherit" sx={{ flex: 1, whiteSpace: 'nowrap' }}>
        {rowCount < clients && `${formatCount(rowCount)} of `}
        {countOf(clients, 'client')}
        {selectedCount > 1 && ` · ${formatCount(selectedCount)} selected`}
      </Typography>
      <span>
        <Swatch margin={0} />
        <Swatch margin={0.5} />
        <Swatch margin={1} /> an offer and its <Term name="margin">margin</Term>
      </span>
      <span>
        <Swatch margin={-0.5} /> an offer at a loss
      </span>
      {!isList && <span>× not eligible</span>}
      {switches.map(({ label, value, onChange }) => (
        <FormControlLabel
          key={label}
          disableTypography
          label={label}
          control={
            <Checkbox
              checked={value}
              onChange={(_, checked) => onChange(checked)}
              sx={{ p: 0.5 }}
            />
          }
          sx={{ m: 0 }}
        />
      ))}
    </Stack>
  );
}

function Swatch({ margin }: { margin: number }) {
  return (
    <Box
      component="span"
      sx={{
        display: 'inline-block',
        width: 12,
        height: 12,
        verticalAlign: -2,
        bgcolor: shade(margin, 1),
      }}
    />
  );
}

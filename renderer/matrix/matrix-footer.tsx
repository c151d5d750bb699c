import { Box, Checkbox, FormControlLabel, Stack, Typography } from '@mui/material';
import { countOf, formatCount } from '../shared/format';
import { Term } from '../shared/term';
import { shade } from './styles';

interface MatrixFooterProps {
  readonly rowCount: number;
  readonly clients: number;
  readonly selectedCount: number;
  /** Null when there is no choice: every product is open, or none is. */
  readonly showClosed: boolean | null;
  readonly onShowClosed: (show: boolean) => void;
}

export function MatrixFooter({
  rowCount,
  clients,
  selectedCount,
  showClosed,
  onShowClosed,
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
      <span>× not eligible</span>
      {showClosed !== null && (
        <FormControlLabel
          disableTypography
          label="Show closed products"
          control={
            <Checkbox
              checked={showClosed}
              onChange={(_, checked) => onShowClosed(checked)}
              sx={{ p: 0.5 }}
            />
          }
          sx={{ m: 0 }}
        />
      )}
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

import { Box, Button, Paper, Typography } from '@mui/material';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { countOf, formatCount } from '../shared/format';

interface ReferenceChoiceProps {
  readonly file: string | null;
  /** The instances to be compared. */
  readonly paths: string[];
  readonly onChange: (file: string | null) => void;
}

const HINT =
  'Optional: a CSV with an “instance” column and, for each method, columns such as “exact” and “exact_seconds”.';

export function ReferenceChoice({ file, paths, onChange }: ReferenceChoiceProps) {
  const choose = useAction(async () => onChange((await api.exporting.chooseReference()) ?? file));
  const { data, error } = useApi(
    api.exporting.coverage,
    { file: file ?? '', paths },
    { enabled: file !== null, gcTime: 0 },
  );
  const coverage =
    data &&
    `${data.name} covers ${formatCount(data.covered)} of ${countOf(paths.length, 'campaign')}.`;
  return (
    <Paper variant="outlined" sx={{ display: 'flex', alignItems: 'center', gap: 1, p: 1.5 }}>
      <Box sx={{ flex: 1, minWidth: 0, overflowWrap: 'anywhere' }}>
        <Typography sx={{ fontWeight: 500 }}>Reference results to compare with</Typography>
        <Typography
          role="status"
          variant="body2"
          sx={{ color: error ? 'error.main' : 'text.secondary' }}
        >
          {error?.message ?? coverage ?? HINT}
        </Typography>
      </Box>
      {file !== null && <Button onClick={() => onChange(null)}>Remove</Button>}
      <Button variant="outlined" onClick={() => choose.run()}>
        Load…
      </Button>
    </Paper>
  );
}

import { Box } from '@mui/material';
import { Panel } from '../shared/page';

/** What the reader assumed or left unused. */
export function InstanceNotes({ notes }: { notes: readonly string[] }) {
  if (notes.length === 0) return null;
  return (
    <Panel title="Assumed or left unused">
      <Box
        component="ul"
        sx={{
          m: 0,
          pl: 2.5,
          typography: 'body2',
          display: 'grid',
          gap: 0.5,
          overflowWrap: 'anywhere',
        }}
      >
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </Box>
    </Panel>
  );
}

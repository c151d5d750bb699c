import { Box } from '@mui/material';
import { countOf } from './format';
import { Folded } from './folded';

/** What the reader assumed or left unused. */
export function Notes({ notes }: { notes: readonly string[] }) {
  if (notes.length === 0) return null;
  return (
    <Folded title={`${countOf(notes.length, 'note')} on how the data was read`}>
      <Box
        component="ul"
        aria-label="Notes"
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
    </Folded>
  );
}

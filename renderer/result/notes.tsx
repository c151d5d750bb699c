import { Alert, AlertTitle, Box, Button } from '@mui/material';
import { useState } from 'react';

const FIRST_SHOWN = 2;

/** What the reader assumed or left unused. */
export function Notes({ notes }: { notes: readonly string[] }) {
  const [showAll, setShowAll] = useState(false);
  if (notes.length === 0) return null;
  const toggle = notes.length > FIRST_SHOWN && (
    <Button color="inherit" sx={{ whiteSpace: 'nowrap' }} onClick={() => setShowAll(!showAll)}>
      {showAll ? 'Show fewer' : `Show all ${notes.length}`}
    </Button>
  );
  return (
    <Alert role="note" severity="info" action={toggle}>
      <AlertTitle sx={{ mb: 0.25, fontWeight: 600 }}>Notes on how the data was read</AlertTitle>
      <Box component="ul" aria-label="Notes" sx={{ m: 0, pl: 2, overflowWrap: 'anywhere' }}>
        {notes.slice(0, showAll ? undefined : FIRST_SHOWN).map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </Box>
    </Alert>
  );
}

import {
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Typography,
} from '@mui/material';
import { Fragment } from 'react';
import { useCommand } from '../api/queries';
import { GLOSSARY, METHOD_GUIDE } from '../shared/glossary';
import { createStore } from '../shared/store';

const TERMS = Object.values(GLOSSARY).sort((a, b) => a.label.localeCompare(b.label, 'en'));

const shown = createStore(false);

export const showGlossary = () => shown.set(true);

export function GlossaryDialog() {
  const close = () => shown.set(false);
  useCommand('show-glossary', showGlossary);
  return (
    <Dialog open={shown.useValue()} onClose={close} maxWidth="md" fullWidth>
      <DialogTitle>Terms and methods</DialogTitle>
      <DialogContent dividers tabIndex={0} sx={{ outlineOffset: -2 }}>
        <Definitions title="Terms" entries={TERMS} />
        <Definitions title="Methods" entries={Object.values(METHOD_GUIDE)} />
      </DialogContent>
      <DialogActions>
        <Button onClick={close}>Close</Button>
      </DialogActions>
    </Dialog>
  );
}

interface DefinitionsProps {
  readonly title: string;
  readonly entries: { label: string; meaning: string }[];
}

function Definitions({ title, entries }: DefinitionsProps) {
  return (
    <>
      <Typography variant="h3">{title}</Typography>
      <Box
        component="dl"
        sx={{ display: 'grid', gridTemplateColumns: '180px 1fr', gap: 1.25, mb: 3 }}
      >
        {entries.map(({ label, meaning }) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <Box component="dd" sx={{ m: 0, color: 'text.secondary' }}>
              {meaning}
            </Box>
          </Fragment>
        ))}
      </Box>
    </>
  );
}

import { Box, Checkbox, FormControlLabel, Typography } from '@mui/material';
import type { MethodName } from '../../solver-worker/methods/names';
import { METHOD_GUIDE } from '../shared/glossary';

interface MethodChoiceProps {
  readonly offered: readonly MethodName[];
  readonly chosen: MethodName[];
  readonly onChange: (chosen: MethodName[]) => void;
}

export function MethodChoice({ offered, chosen, onChange }: MethodChoiceProps) {
  const toggle = (toggled: MethodName) =>
    onChange(offered.filter((method) => chosen.includes(method) !== (method === toggled)));
  return (
    <Box
      role="group"
      aria-label="Methods"
      sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 1 }}
    >
      {offered.map((method) => (
        <FormControlLabel
          key={method}
          control={
            <Checkbox
              checked={chosen.includes(method)}
              onChange={() => toggle(method)}
              sx={{ p: 0, mr: 1 }}
            />
          }
          label={
            <>
              <Typography component="span" variant="h3" sx={{ display: 'block' }}>
                {METHOD_GUIDE[method].label}
              </Typography>
              <Typography
                variant="caption"
                sx={{ display: 'block', color: 'text.secondary', lineHeight: 1.4 }}
              >
                {METHOD_GUIDE[method].meaning}
              </Typography>
            </>
          }
          sx={{
            m: 0,
            p: 1.25,
            alignItems: 'start',
            border: 1,
            borderRadius: 1,
            borderColor: 'divider',
            '&:has(:checked)': { borderColor: 'primary.main', bgcolor: 'action.selected' },
          }}
        />
      ))}
    </Box>
  );
}

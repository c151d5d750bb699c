import { Box, Typography } from '@mui/material';
import { useState } from 'react';
import { Choice } from '../shared/choice';
import { NumberField, parsePercent, type Bound } from '../shared/fields';
import { formatForEditing } from '../shared/format';
import type { ListSettings } from './list-form';

type Control = ListSettings['control'];

const USUAL_SHARE = 0.1;
const KINDS = [
  [null, 'None'],
  ['fresh', 'New for each mailing'],
  ['standing', 'The same every month'],
] as const;
const HINTS = {
  none: 'Without one, you cannot measure what the campaign adds.',
  fresh: 'Random clients of the plan get nothing, so that you can measure what it adds.',
  standing: 'A standing group is left out before solving, so the budget is still spent.',
};

const isShare = (share: number) => share > 0 && share < 1;

/** `household` is the column by which whole households are held out. */
export function ControlFields({
  value,
  onChange,
  household,
}: Bound<Control> & { household?: string | null }) {
  const [typed, setTyped] = useState(formatForEditing(100 * (value?.share ?? USUAL_SHARE)));
  const isSound = isShare(parsePercent(typed));
  const type = (text: string) => {
    setTyped(text);
    if (value && isShare(parsePercent(text))) onChange({ ...value, share: parsePercent(text) });
  };
  const share = isSound ? parsePercent(typed) : USUAL_SHARE;
  return (
    <div>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: value ? 'minmax(0, 1fr) 96px' : '1fr',
          gap: 1,
          alignItems: 'start',
        }}
      >
        <Choice
          label="Control group"
          options={KINDS}
          value={value?.kind ?? null}
          onChange={(kind) => onChange(kind && { ...value, kind, share })}
        />
        {value && (
          <NumberField
            label="Share"
            unit="%"
            value={typed}
            onChange={type}
            invalid={!isSound}
            hint={isSound ? undefined : 'Above 0, below 100.'}
          />
        )}
      </Box>
      <Typography
        variant="caption"
        component="p"
        sx={{ mt: 0.5, color: 'text.secondary', lineHeight: 1.4 }}
      >
        {HINTS[value?.kind ?? 'none']}
        {value && household && ` Whole households are held out, by ${household}.`}
      </Typography>
    </div>
  );
}

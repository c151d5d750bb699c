import { Box, InputAdornment, TextField } from '@mui/material';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { NumberField } from '../shared/fields';
import { formatForEditing } from '../shared/format';
import { GLOSSARY } from '../shared/glossary';
import { Panel } from '../shared/page';
import { faultIn, type CampaignField, type Draft } from './draft';

interface CampaignFieldsProps {
  readonly draft: Draft;
  readonly instance?: InstanceDescription;
  readonly onChange: (part: Partial<Draft>) => void;
}

function fileHurdle(instance?: InstanceDescription): string {
  if (!instance) return 'As in the file';
  return instance.hurdle === null ? 'None' : formatForEditing(instance.hurdle * 100);
}

export function CampaignFields({ draft, instance, onChange }: CampaignFieldsProps) {
  const bind = (field: CampaignField, hint: string) => ({
    value: draft[field] ?? '',
    onChange: (text: string) => onChange({ [field]: text }),
    invalid: faultIn(field, draft[field]) !== null,
    hint: faultIn(field, draft[field]) ?? hint,
  });
  const hurdle = bind('hurdle', GLOSSARY.hurdle.meaning);
  return (
    <Panel title="The whole campaign">
      <Box sx={{ display: 'grid', gridTemplateColumns: 'repeat(3, 1fr)', gap: 2, pt: 0.5 }}>
        <TextField
          label="Hurdle rate"
          placeholder={fileHurdle(instance)}
          value={hurdle.value}
          onChange={({ target }) => hurdle.onChange(target.value)}
          error={hurdle.invalid}
          helperText={hurdle.hint}
          slotProps={{
            input: { endAdornment: <InputAdornment position="end">%</InputAdornment> },
            inputLabel: { shrink: true },
            formHelperText: { sx: { mx: 0.25, lineHeight: 1.4 } },
          }}
        />
        <NumberField
          label="All budgets at"
          unit="%"
          blank="100"
          {...bind(
            'budgetScale',
            'Scales each product’s own budget, as under “Each product”. A total budget is a rule: edit it above.',
          )}
        />
        <NumberField
          label="Cap on contacts"
          unit="per client"
          blank="No cap"
          {...bind(
            'contactCap',
            'No client gets more offers than this. A client’s own contact limit holds if it is lower.',
          )}
        />
      </Box>
    </Panel>
  );
}

import { Box, Chip } from '@mui/material';
import type { Scenario } from '../../solver-worker/model/scenario';
import { statementsOf } from './changes';

interface ScenarioChangesProps {
  readonly scenario: Scenario;
  /** Gives products their names; without it they go by their numbers. */
  readonly products?: readonly { readonly name: string }[];
}

const MOST_SHOWN = 12;
const WRAPPING = { height: 'auto', minHeight: 24, '.MuiChip-label': { whiteSpace: 'normal' } };

/** All that a scenario changes, in a few words each. */
export function ScenarioChanges({ scenario, products }: ScenarioChangesProps) {
  const changes = statementsOf(scenario, (ref) =>
    typeof ref === 'string' ? ref : (products?.[ref - 1]?.name ?? `Product ${ref}`),
  ).map(({ words }) => words);
  const hidden = changes.length - MOST_SHOWN;
  const shown = hidden > 1 ? [...changes.slice(0, MOST_SHOWN), `and ${hidden} more`] : changes;
  return (
    <Box sx={{ display: 'flex', flexWrap: 'wrap', gap: 0.75 }}>
      {(shown.length > 0 ? shown : ['No changes']).map((change, index) => (
        <Chip key={index} size="small" variant="outlined" label={change} sx={WRAPPING} />
      ))}
    </Box>
  );
}

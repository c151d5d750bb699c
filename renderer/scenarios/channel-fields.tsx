import { Box } from '@mui/material';
import { useValues, type Campaign } from '../rules/campaign-queries';
import { NumberField, type Bound } from '../shared/fields';
import { Panel } from '../shared/page';
import { faultIn, type Draft } from './draft';

interface ChannelFieldsProps extends Bound<Draft['channels']> {
  readonly campaign: Campaign;
}

/** Another cost per offer for each channel. */
export function ChannelFields({ campaign, value: costs = {}, onChange }: ChannelFieldsProps) {
  const typed = new Map(Object.entries(costs));
  const known = useValues(campaign, 'Channel', '').data?.values ?? [];
  const channels = [...new Set([...known, ...typed.keys()])];
  if (channels.length === 0) return null;
  return (
    <Panel title="Cost per offer, by channel">
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: 'repeat(auto-fill, 180px)',
          gap: 2,
          pt: 0.5,
          alignItems: 'start',
        }}
      >
        {channels.map((channel) => {
          const fault = faultIn('channelCost', typed.get(channel));
          return (
            <NumberField
              key={channel}
              label={channel}
              blank="As set up"
              value={typed.get(channel) ?? ''}
              onChange={(text) => onChange({ ...costs, [channel]: text })}
              invalid={fault !== null}
              hint={fault ?? undefined}
            />
          );
        })}
      </Box>
    </Panel>
  );
}

import { Box, Button, Chip, Stack, Switch, Typography } from '@mui/material';
import type { Rule } from '../../solver-worker/model/rule';
import { Badge } from '../shared/badge';
import { MenuButton, type MenuAction } from '../shared/menu-button';
import { useReach, type Campaign } from './campaign-queries';
import type { ListedRule } from './rule-set';
import { capitalised, nameOf, reachWords, sentenceOf } from './wording';

const ORIGINS = {
  added: null,
  changed: <Badge tone="info">Changed here</Badge>,
  file: <Badge tone="neutral">The campaign’s own</Badge>,
  'built-in': <Badge tone="neutral">The campaign’s own</Badge>,
};

interface RuleItemProps {
  readonly campaign: Campaign;
  readonly listed: ListedRule;
  /** What the scenario does to its limit afterwards, each with the way to undo that. */
  readonly moves: MenuAction[];
  readonly actions: MenuAction[];
  readonly onSwitch: (isOn: boolean) => void;
  readonly onEdit?: () => void;
}

export function RuleItem({ campaign, listed, moves, actions, onSwitch, onEdit }: RuleItemProps) {
  const { rule, origin, isOn } = listed;
  return (
    <Stack component="li" direction="row" sx={{ alignItems: 'center', gap: 1.25, py: 1 }}>
      <Switch
        size="small"
        checked={isOn}
        onChange={(_, checked) => onSwitch(checked)}
        slotProps={{ input: { role: 'switch', 'aria-label': `Apply ${nameOf(rule)}` } }}
      />
      <Box sx={{ flex: 1, minWidth: 0, overflowWrap: 'anywhere' }}>
        <Typography
          sx={{
            color: isOn ? 'text.primary' : 'text.secondary',
            textDecoration: isOn ? 'none' : 'line-through',
          }}
        >
          {sentenceOf(rule)}
        </Typography>
        <Stack
          direction="row"
          sx={{
            flexWrap: 'wrap',
            alignItems: 'center',
            columnGap: 1,
            mt: 0.25,
            typography: 'body2',
            color: 'text.secondary',
          }}
        >
          <Box component="span" sx={{ fontWeight: 600 }}>
            {nameOf(rule)}
          </Box>
          {ORIGINS[origin]}
          {rule.kind === 'limit' && rule.penalty !== undefined && (
            <Badge tone="warning">Soft</Badge>
          )}
          {moves.map(({ label, run }, at) => (
            <Chip
              key={at}
              size="small"
              color="primary"
              variant="outlined"
              label={capitalised(label)}
              aria-description="Press Delete to undo this"
              onDelete={run}
            />
          ))}
          {isOn && !rule.builtIn && <RuleReach campaign={campaign} rule={rule} />}
        </Stack>
      </Box>
      {onEdit && (
        <Button aria-label={`Edit ${rule.name}`} onClick={onEdit}>
          Edit
        </Button>
      )}
      {actions.length > 0 && (
        <MenuButton label={`More actions for ${rule.name}`} actions={actions} />
      )}
    </Stack>
  );
}

/** What the rule touches, or why it does not fit the campaign. */
export function RuleReach({ campaign, rule }: { campaign: Campaign; rule: Rule }) {
  const { data, error } = useReach(campaign, rule, 'list');
  if (data?.reach) {
    const color = data.reach.offers === 0 ? 'warning.main' : undefined;
    return (
      <Box component="span" sx={{ color }}>
        {reachWords(data.reach)}
      </Box>
    );
  }
  const problem = data?.misfit
    ? `Does not fit this campaign: ${data.misfit.cause}`
    : error?.message;
  return (
    <Box component="span" sx={{ color: problem && 'error.main' }}>
      {problem ?? 'Counting…'}
    </Box>
  );
}

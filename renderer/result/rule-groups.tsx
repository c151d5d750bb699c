import {
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Typography,
} from '@mui/material';
import type { GroupFigures } from '../../solver-worker/analysis/group-figures';
import type { RuleFigures } from '../../solver-worker/analysis/rule-figures';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatCount, formatMoney, NO_VALUE } from '../shared/format';
import { Loaded } from '../shared/states';
import { Term } from '../shared/term';
import { Meter } from './meter';
import { countOfGroups, formatFigure, formatWorth, limitWords, sentenceOf } from './rule-words';
import { useRunRef } from './run-ref';

interface RuleGroupsProps {
  readonly run: { id: string };
  readonly standing: RuleFigures;
  /** Among the plan's rules. */
  readonly position: number;
  readonly onClose: () => void;
}

/** Each group of one rule against its limit. */
export function RuleGroups({ run, standing, position, onClose }: RuleGroupsProps) {
  const { rule, name, step, groupsMissed } = standing;
  const query = useApi(api.results.groups, { ...useRunRef(run), position, step });
  const missed: FigureColumn<GroupFigures> = {
    heading: 'Missed by',
    cell: ({ shortfall }) => (shortfall > 0 ? formatMoney(shortfall) : NO_VALUE),
  };
  const priced: FigureColumn<GroupFigures> = {
    heading: <Term name="price" />,
    cell: (group) => (group.worth ? formatWorth(group.worth) : NO_VALUE),
  };
  const columns: FigureColumn<GroupFigures>[] = [
    { heading: rule.kind === 'limit' && rule.per?.join(', '), cell: ({ group }) => group },
    { heading: 'Use', cell: ({ use }) => formatFigure(rule, use) },
    {
      heading: 'Limit',
      words: true,
      width: 180,
      cell: (group) => (
        <>
          {limitWords(rule, group)}
          {group.use !== null && group.limit !== null && group.limit > 0 && (
            <Meter
              share={group.use / group.limit}
              tone={group.shortfall > 0 ? 'warning' : 'primary'}
            />
          )}
        </>
      ),
    },
    ...(groupsMissed > 0 ? [missed] : []),
    ...(query.data?.groups.some(({ worth }) => worth) ? [priced] : []),
  ];
  const { groups = [], count = 0 } = query.data ?? {};
  return (
    <Dialog open fullWidth maxWidth="sm" onClose={onClose}>
      <DialogTitle>{name}</DialogTitle>
      <Typography sx={{ px: 3, mt: -1, mb: 1, color: 'text.secondary' }}>
        {sentenceOf(rule)}
      </Typography>
      <DialogContent tabIndex={0} sx={{ pt: 0.5, pb: 0 }}>
        <Loaded query={query} label="Counting the groups…">
          {() => <FigureTable label={`Groups of ${name}`} rows={groups} columns={columns} />}
        </Loaded>
      </DialogContent>
      <DialogActions>
        <Typography variant="body2" sx={{ flex: 1, color: 'text.secondary' }}>
          {query.data && groups.length < count && `The ${formatCount(groups.length)} tightest of `}
          {query.data && countOfGroups(rule, count)}
        </Typography>
        <Button onClick={onClose}>Close</Button>
      </DialogActions>
    </Dialog>
  );
}

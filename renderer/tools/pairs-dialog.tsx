import { Alert, Button, Table, TableBody, TableCell, TableHead, TableRow } from '@mui/material';
import { useState } from 'react';
import type { PairRule } from '../../solver-worker/generators/pair-rules';
import { api, type Answer } from '../api/client';
import { instanceName } from '../instances/instance-name';
import { askToSolve } from '../runs/solve-dialog';
import { NumberField, RadioField } from '../shared/fields';
import { formatCount, formatMoney, parseNumber } from '../shared/format';
import { notify } from '../shared/notify';
import { ToolDialog, type InstanceToolProps } from './tool-dialog';
import { saved, useWork } from './use-work';

type Found = Answer<typeof api.pairs.find>;

const RULES: Record<PairRule, { label: string; hint: string }> = {
  euclidean: {
    label: 'Euclidean distance',
    hint: 'Products whose margins are most alike, client by client.',
  },
  similarity: {
    label: 'Similarity',
    hint: 'Products that share the most clients in the best plan. It is solved first.',
  },
  dissimilarity: {
    label: 'Dissimilarity',
    hint: 'Products that share the fewest clients in the best plan. It is solved first.',
  },
};

export function PairsDialog({ instance, onClose }: InstanceToolProps) {
  const [search, setSearch] = useState({ rule: 'euclidean' as PairRule, count: '' });
  const [answer, setAnswer] = useState<{ search: typeof search; found: Found }>();
  const work = useWork(onClose);
  const { rule } = search;
  const found = answer?.search === search ? answer.found : undefined;
  const count = search.count.trim() === '' ? null : (parseNumber(search.count) ?? NaN);
  const invalid = count !== null && !(Number.isSafeInteger(count) && count > 0);
  const chosen = { ...instance, rule, pairs: found?.pairs.map(({ pair }) => pair) ?? [] };
  const canSave = chosen.pairs.length > 0;

  const find = async () => {
    setAnswer({ search, found: await api.pairs.find({ ...instance, rule, count }) });
    return false;
  };
  const saveScenario = async () => {
    const scenario = await api.pairs.saveScenario(chosen);
    const solve = () => askToSolve({ paths: [instance.path], scenario });
    notify.success(`Saved the what-if “${scenario.name}”.`, { label: 'Solve it…', run: solve });
    return true;
  };
  const saveVariant = () => saved(api.pairs.saveVariant(chosen));

  return (
    <ToolDialog
      title={`Products that exclude each other in ${instanceName(instance.path)}`}
      intro="Two products that take each other’s sales should not both open. Find such pairs, then keep them as a what-if or in a copy of the campaign, in place of any it has."
      work={work}
      onClose={onClose}
      onSubmit={() => work.start(canSave ? saveScenario : find)}
      actions={
        <>
          {canSave && (
            <Button variant="outlined" disabled={work.busy} onClick={() => work.start(saveVariant)}>
              Save as a file…
            </Button>
          )}
          <Button type="submit" variant="contained" disabled={invalid}>
            {canSave ? 'Save as a what-if' : 'Find pairs'}
          </Button>
        </>
      }
    >
      <RadioField
        label="Rule"
        options={RULES}
        value={rule}
        onChange={(next) => setSearch({ ...search, rule: next })}
      />
      <NumberField
        label="Number of pairs"
        blank="One for every five products"
        invalid={invalid}
        hint={invalid ? 'Enter a whole number from 1, or leave it blank.' : undefined}
        value={search.count}
        onChange={(next) => setSearch({ ...search, count: next })}
      />
      {found && <FoundPairs found={found} byDistance={rule === 'euclidean'} />}
    </ToolDialog>
  );
}

function FoundPairs({ found, byDistance }: { found: Found; byDistance: boolean }) {
  const { pairs, runsShort, unproven } = found;
  const shortage = byDistance
    ? 'There are too few products'
    : 'The best plan opens too few products';
  return (
    <>
      {runsShort && (
        <Alert severity="info">{`${shortage} for ${pairs.length > 0 ? 'more pairs' : 'a pair'}.`}</Alert>
      )}
      {unproven && (
        <Alert severity="warning">
          Time ran out, so these come from a plan that is not proven best.
        </Alert>
      )}
      {pairs.length > 0 && (
        <Table aria-label="Pairs found">
          <TableHead>
            <TableRow>
              <TableCell>Either</TableCell>
              <TableCell>Or</TableCell>
              <TableCell align="right">{byDistance ? 'Distance' : 'Shared clients'}</TableCell>
            </TableRow>
          </TableHead>
          <TableBody>
            {pairs.map(({ pair, names, score }) => (
              <TableRow key={pair[0]}>
                <TableCell>{names[0]}</TableCell>
                <TableCell>{names[1]}</TableCell>
                <TableCell align="right">
                  {(byDistance ? formatMoney : formatCount)(score)}
                </TableCell>
              </TableRow>
            ))}
          </TableBody>
        </Table>
      )}
    </>
  );
}

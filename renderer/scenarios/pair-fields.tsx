import { Box, Button, Chip, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { ProductRef } from '../../solver-worker/model/scenario';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { Choice } from '../shared/choice';
import { GLOSSARY } from '../shared/glossary';

import { productTitle as nameOf, type Draft } from './draft';

interface PairFieldsProps {
  /** Undefined keeps the file's. */
  readonly pairs: Draft['pairs'];
  readonly instance: InstanceDescription;
  readonly refs: readonly ProductRef[];
  readonly onChange: (pairs: Draft['pairs']) => void;
}

export function PairFields({ pairs: changed, instance, refs, onChange }: PairFieldsProps) {
  const pairs =
    changed ??
    instance.pairs.map(([first, second]): [ProductRef, ProductRef] => [refs[first], refs[second]]);
  const [first, setFirst] = useState<ProductRef | null>(null);
  const [second, setSecond] = useState<ProductRef | null>(null);
  const allBut = (taken: ProductRef | null) =>
    refs.filter((ref) => ref !== taken).map((ref) => [ref, nameOf(ref)] as const);
  const add = () => {
    if (first === null || second === null) return;
    const known = pairs.some((pair) => pair.includes(first) && pair.includes(second));
    if (!known) onChange([...pairs, [first, second]]);
    setFirst(null);
    setSecond(null);
  };
  const restore = changed && (
    <Button size="small" onClick={() => onChange(undefined)}>
      Use the file’s pairs
    </Button>
  );
  return (
    <>
      <Typography variant="body2" sx={{ color: 'text.secondary' }}>
        {GLOSSARY.pairs.meaning} {changed ? 'This list replaces the file’s' : 'The file has'}
        {pairs.length > 0 ? ':' : changed ? ', with none.' : ' none.'}
      </Typography>
      <Box sx={{ display: 'flex', flexWrap: 'wrap', gap: 0.75, mt: 1, mb: 2 }}>
        {pairs.map((pair, index) => (
          <Chip
            key={index}
            label={pair.map(nameOf).join(' and ')}
            aria-description="Press Delete to remove this pair"
            onDelete={() => onChange(pairs.filter((other) => other !== pair))}
          />
        ))}
      </Box>
      <Stack direction="row" sx={{ gap: 1, alignItems: 'center' }}>
        <Choice
          label="One product"
          value={first}
          options={allBut(second)}
          onChange={setFirst}
          sx={{ width: 200 }}
        />
        <Choice
          label="The other"
          value={second}
          options={allBut(first)}
          onChange={setSecond}
          sx={{ width: 200 }}
        />
        <Button variant="outlined" disabled={first === null || second === null} onClick={add}>
          Add pair
        </Button>
        {restore}
      </Stack>
    </>
  );
}

import { Box, TextField } from '@mui/material';
import { useState } from 'react';
import { api } from '../../api/client';
import { useAction, useApi } from '../../api/queries';
import { instanceName } from '../../instances/instance-name';
import { isDate, StartDateField } from '../../runs/start-date-field';
import type { InstanceToolProps } from '../tool-dialog';

interface Typed {
  readonly name?: string;
  readonly date?: string;
}

/** A campaign's name and date, saved as they are typed. Offers with dates of their own need none. */
export function MonthFields({
  instance,
  hasDates,
}: Pick<InstanceToolProps, 'instance'> & { hasDates: boolean }) {
  const { data: start } = useApi(api.history.startDate, instance, { refetchOnMount: 'always' });
  const [typed, setTyped] = useState<Typed>({});
  const save = useAction((change: Typed) => api.campaigns.change({ ...instance, ...change }));
  const type = (change: Typed, isSound: boolean) => {
    setTyped({ ...typed, ...change });
    if (isSound) save.run(change);
  };
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: '320px 260px', gap: 2, alignItems: 'start' }}>
      <TextField
        label="Name of this campaign"
        value={typed.name ?? instanceName(instance.path)}
        onChange={({ target: { value } }) => type({ name: value }, value.trim() !== '')}
        slotProps={{ htmlInput: { maxLength: 200 } }}
      />
      {start && !hasDates && (
        <StartDateField
          dating={{ kind: 'none' }}
          hint=""
          value={typed.date ?? start.date}
          onChange={(date) => type({ date }, isDate(date))}
        />
      )}
    </Box>
  );
}

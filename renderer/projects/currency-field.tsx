import { TextField } from '@mui/material';
import { useState } from 'react';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { useProject } from '../shared/navigation';
import { useSettings } from '../shared/project-settings';

/** The project's currency, saved as it is typed. */
export function CurrencyField() {
  const projectId = useProject().id;
  const stored = useSettings().data?.currency;
  const [typed, setTyped] = useState<string>();
  const save = useAction((text: string) =>
    api.projects.change({ projectId, currency: text.trim() || null }),
  );
  return (
    <TextField
      label="Currency"
      placeholder="None"
      helperText="Such as € or USD."
      value={typed ?? stored ?? ''}
      onChange={({ target }) => {
        setTyped(target.value);
        save.run(target.value);
      }}
      slotProps={{
        inputLabel: { shrink: true },
        htmlInput: { maxLength: 8 },
        formHelperText: { sx: { mx: 0.25, lineHeight: 1.4 } },
      }}
    />
  );
}

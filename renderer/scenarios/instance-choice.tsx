import { Autocomplete, TextField } from '@mui/material';
import { useState } from 'react';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useProject } from '../shared/navigation';
import { instanceFolder, instanceName } from '../instances/instance-name';

import { matchesSearch } from '../shared/table/filters';

/** Typing finds the rest. */
const MOST_LISTED = 100;

/**
 * The campaign that rules are shown for: the one that the user came from, or else the last that
 * was solved. Undefined while loading, and in a project without any.
 */
export function useChosenInstance(cameFrom?: string) {
  const projectId = useProject().id;
  const listing = useApi(api.instances.list, { projectId });
  const runs = useApi(api.runs.list, { projectId });

  const [chosen, setChosen] = useState(cameFrom);
  const paths = listing.data?.rows.filter(({ problem }) => !problem).map(({ path }) => path) ?? [];
  const candidates = [runs.data?.at(0)?.path, paths.at(0)];
  const loading = listing.isPending || runs.isPending;
  const likeliest = loading ? undefined : candidates.find((path) => path && paths.includes(path));

  return { path: chosen ?? likeliest ?? undefined, paths, onChange: setChosen, loading };
}

interface InstanceChoiceProps {
  readonly label: string;
  readonly paths: string[];
  readonly path: string;
  readonly onChange: (path: string) => void;
}

export function InstanceChoice({ label, paths, path: value, onChange }: InstanceChoiceProps) {
  const labelOf = (path: string) =>
    instanceFolder(path) ? `${instanceName(path)} (${instanceFolder(path)})` : instanceName(path);
  return (
    <Autocomplete
      disableClearable
      autoHighlight
      options={paths.includes(value) ? paths : [value, ...paths]}
      value={value}
      getOptionLabel={labelOf}
      getOptionKey={(path) => path}
      filterOptions={(options, { inputValue }) =>
        options.filter((path) => matchesSearch(path, inputValue)).slice(0, MOST_LISTED)
      }
      onChange={(_, path) => onChange(path)}
      renderInput={(params) => <TextField {...params} label={label} />}
      sx={{ flex: '1 1 260px', maxWidth: 420 }}
    />
  );
}

// The ways into the tools, for the pages that offer them.
import CasinoOutlined from '@mui/icons-material/CasinoOutlined';
import TableChartOutlined from '@mui/icons-material/TableChartOutlined';
import { Box, Button, Stack, type ButtonProps } from '@mui/material';
import { useQuery } from '@tanstack/react-query';
import type { MouseEvent, ReactNode } from 'react';
import { api } from '../api/client';
import { useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { MenuButton } from '../shared/menu-button';
import { hasTerms } from './import/typed-terms';
import { askToGenerate, openTool, saveTemplate } from './open-tool';

export function NewInstanceButtons({ variant = 'outlined' }: Pick<ButtonProps, 'variant'>) {
  return (
    <Stack direction="row" sx={{ gap: 1 }}>
      <Button variant={variant} startIcon={<TableChartOutlined />} onClick={saveTemplate}>
        Save an Excel template…
      </Button>
      <Button variant={variant} startIcon={<CasinoOutlined />} onClick={askToGenerate}>
        Generate campaigns…
      </Button>
    </Stack>
  );
}

export function InstanceTools({ path, unreadable }: { path: string; unreadable: boolean }) {
  const instance = { projectId: useProject().id, path };
  const { data: choices } = useQuery({
    queryKey: ['instances', 'read options', instance],
    queryFn: () => api.imports.choices(instance),
  });
  const label = hasTerms(choices?.saved.typed) ? 'Costs and limits…' : 'How it is read…';
  const more = [
    { label: 'Find cannibal pairs…', run: () => openTool({ tool: 'pairs', ...instance }) },
    { label: 'Export the model…', run: () => openTool({ tool: 'model', ...instance }) },
  ];
  return (
    <>
      {!unreadable && <MenuButton label="More tools" actions={more} />}
      <Button
        variant={unreadable ? 'contained' : 'outlined'}
        onClick={() => openTool({ tool: 'import', ...instance })}
      >
        {unreadable ? 'Fix how it is read…' : label}
      </Button>
    </>
  );
}

interface FixableProps {
  readonly row: { readonly path: string; readonly problem: string | null };
  readonly children: ReactNode;
}

/** Puts the way out beside the name of an instance that cannot be read. */
export function Fixable({ row: { path, problem }, children }: FixableProps) {
  const projectId = useProject().id;
  if (!problem) return children;
  const fix = (event: MouseEvent) => {
    // A click on the row would open the instance's page.
    event.stopPropagation();
    openTool({ tool: 'import', projectId, path });
  };
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 1 }}>
      <Box sx={{ flex: 1, minWidth: 0 }}>{children}</Box>
      <Button
        size="small"
        variant="outlined"
        aria-label={`Fix ${instanceName(path)}`}
        onClick={fix}
      >
        Fix…
      </Button>
    </Stack>
  );
}

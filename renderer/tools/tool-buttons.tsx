// The ways into the tools, for the pages that offer them.
import CasinoOutlined from '@mui/icons-material/CasinoOutlined';
import TableChartOutlined from '@mui/icons-material/TableChartOutlined';
import { Box, Button, Stack, type ButtonProps } from '@mui/material';

import type { MouseEvent, ReactNode } from 'react';

import { useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';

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
        aria-label={`Set up ${instanceName(path)}`}
        onClick={fix}
      >
        Set up…
      </Button>
    </Stack>
  );
}

import ChevronLeftRounded from '@mui/icons-material/ChevronLeftRounded';
import CompareArrowsRounded from '@mui/icons-material/CompareArrowsRounded';
import HelpOutlineRounded from '@mui/icons-material/HelpOutlineRounded';
import OutboxOutlined from '@mui/icons-material/OutboxOutlined';
import PlayCircleOutlineRounded from '@mui/icons-material/PlayCircleOutlineRounded';
import ShowChartRounded from '@mui/icons-material/ShowChartRounded';
import StorageRounded from '@mui/icons-material/StorageRounded';
import TableRowsOutlined from '@mui/icons-material/TableRowsOutlined';
import TuneRounded from '@mui/icons-material/TuneRounded';
import { Box, ButtonBase, Stack, Typography } from '@mui/material';
import type { ReactNode } from 'react';
import { ProjectMenu } from '../projects/project-menu';
import { QueueSummary } from '../runs/queue-summary';
import { TaskList } from '../shared/task-list';
import { showGlossary } from './glossary-dialog';
import { navigate, showProjects, useProject } from '../shared/navigation';
import type { Route } from '../shared/routes';

interface Section {
  readonly label: string;
  readonly icon: ReactNode;
  readonly route: Route;
  /** The pages below it, on which it stays marked. */
  readonly below?: Route['page'][];
}

const SECTIONS: Section[] = [
  {
    label: 'Campaigns',
    icon: <TableRowsOutlined />,
    route: { page: 'instances' },
    below: ['instance'],
  },
  { label: 'Runs', icon: <PlayCircleOutlineRounded />, route: { page: 'runs' }, below: ['run'] },
  { label: 'Scenarios', icon: <TuneRounded />, route: { page: 'scenarios' }, below: ['scenario'] },
  { label: 'Compare', icon: <CompareArrowsRounded />, route: { page: 'compare' } },
  { label: 'Sweep', icon: <ShowChartRounded />, route: { page: 'sweep' } },
  { label: 'History', icon: <OutboxOutlined />, route: { page: 'history' } },
  { label: 'Storage', icon: <StorageRounded />, route: { page: 'storage' } },
];

export function Sidebar({ page }: { page: Route['page'] }) {
  const project = useProject();
  return (
    <Stack
      component="nav"
      aria-label="Project"
      sx={{
        width: 208,
        flexShrink: 0,
        p: 1.5,
        gap: 0.25,
        bgcolor: 'background.paper',
        borderRight: 1,
        borderColor: 'divider',
      }}
    >
      <Item icon={<ChevronLeftRounded />} label="All projects" onClick={showProjects} />
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1, pl: 1, my: 1.25 }}>
        <Box component="img" src="icon.png" alt="" sx={{ width: 26, height: 26 }} />
        <Typography
          title={project.name}
          sx={{
            flex: 1,
            fontWeight: 600,
            lineHeight: 1.25,
            maxHeight: 53,
            overflow: 'hidden',
            overflowWrap: 'anywhere',
          }}
        >
          {project.name}
        </Typography>
        <ProjectMenu project={project} />
      </Stack>
      {SECTIONS.map(({ route, below, ...item }) => (
        <Item
          key={item.label}
          {...item}
          current={page === route.page || below?.includes(page)}
          onClick={() => navigate(route)}
        />
      ))}
      <Box sx={{ mt: 'auto', px: 1, pb: 1 }}>
        <TaskList />
        <QueueSummary />
      </Box>
      <Item icon={<HelpOutlineRounded />} label="Terms and methods" onClick={showGlossary} />
    </Stack>
  );
}

interface ItemProps {
  readonly icon: ReactNode;
  readonly label: string;
  readonly current?: boolean;
  readonly onClick: () => void;
}

function Item({ icon, label, current, onClick }: ItemProps) {
  return (
    <ButtonBase
      onClick={onClick}
      aria-current={current ? 'page' : undefined}
      sx={{
        justifyContent: 'start',
        gap: 1.25,
        p: 1,
        borderRadius: 1,
        typography: 'body2',
        fontWeight: 500,
        color: 'text.secondary',
        '& svg': { fontSize: 19 },
        '&:hover': { bgcolor: 'action.hover' },
        '&[aria-current]': { bgcolor: 'action.selected', color: 'primary.main', fontWeight: 600 },
      }}
    >
      {icon}
      {label}
    </ButtonBase>
  );
}

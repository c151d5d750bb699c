import ChevronLeftRounded from '@mui/icons-material/ChevronLeftRounded';
import BlockRounded from '@mui/icons-material/BlockRounded';
import HelpOutlineRounded from '@mui/icons-material/HelpOutlineRounded';
import OutboxOutlined from '@mui/icons-material/OutboxOutlined';
import PlayCircleOutlineRounded from '@mui/icons-material/PlayCircleOutlineRounded';
import RuleRounded from '@mui/icons-material/RuleRounded';
import SettingsOutlined from '@mui/icons-material/SettingsOutlined';
import TableRowsOutlined from '@mui/icons-material/TableRowsOutlined';
import TuneRounded from '@mui/icons-material/TuneRounded';
import { Box, ButtonBase, Stack, Typography } from '@mui/material';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useApi } from '../api/queries';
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
    below: ['instance', 'run', 'what-if', 'compare', 'sweep'],
  },
  { label: 'Rules', icon: <RuleRounded />, route: { page: 'rules' } },
  { label: 'Opt-outs', icon: <BlockRounded />, route: { page: 'opt-outs' } },
  { label: 'History', icon: <OutboxOutlined />, route: { page: 'history' } },
  { label: 'Runs', icon: <PlayCircleOutlineRounded />, route: { page: 'runs' } },
  { label: 'Settings', icon: <SettingsOutlined />, route: { page: 'settings' } },
];

/** Only a project that has some shows it. */
const SAVED_WHAT_IFS: Section = {
  label: 'Saved what-ifs',
  icon: <TuneRounded />,
  route: { page: 'saved-what-ifs' },
  below: ['saved-what-if'],
};

export function Sidebar({ page }: { page: Route['page'] }) {
  const project = useProject();
  const { data: saved = [] } = useApi(api.scenarios.list, { projectId: project.id });
  const sections = saved.length > 0 ? [...SECTIONS, SAVED_WHAT_IFS] : SECTIONS;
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
      {sections.map(({ route, below, ...item }) => (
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

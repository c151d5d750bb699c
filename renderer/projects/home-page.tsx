import AutoGraphRounded from '@mui/icons-material/AutoGraphRounded';
import DescriptionOutlined from '@mui/icons-material/DescriptionOutlined';
import FolderOpenRounded from '@mui/icons-material/FolderOpenRounded';
import { Box, ButtonBase, Stack, Typography } from '@mui/material';
import type { ReactNode } from 'react';
import { useAction } from '../api/queries';
import { NoticeBanner } from '../shared/notice-banner';
import { QueueSummary } from '../runs/queue-summary';
import { TaskList } from '../shared/task-list';
import { NewInstanceButtons } from '../tools/tool-buttons';
import { chooseFile, chooseFolder, openSample, type ListedProject } from './project-actions';
import { RecentProjects } from './recent-projects';

export function HomePage({ projects }: { projects: ListedProject[] }) {
  return (
    <Stack component="main" sx={{ height: '100%', overflow: 'auto', p: 4 }}>
      <Stack sx={{ width: '100%', maxWidth: 920, m: 'auto', gap: 3.5 }}>
        <NoticeBanner />
        <Stack direction="row" sx={{ alignItems: 'center', gap: 2.5 }}>
          <Box component="img" src="icon.png" alt="" sx={{ width: 72, height: 72 }} />
          <div>
            <Typography variant="h1" sx={{ fontSize: 30 }}>
              Offerplan
            </Typography>
            <Typography sx={{ fontSize: 16, color: 'text.secondary' }}>
              Which client should get which offer for the most profit, with proof.
            </Typography>
          </div>
        </Stack>
        <Stack direction="row" sx={{ gap: 2 }}>
          <StartCard icon={<DescriptionOutlined />} title="Open a file" action={chooseFile}>
            Your scores in CSV, Excel or Parquet, or a project from a colleague. Or drop it here.
          </StartCard>
          <StartCard icon={<FolderOpenRounded />} title="Open a folder" action={chooseFolder}>
            Campaigns that you have prepared, as workbooks, tables or text files.
          </StartCard>
          <StartCard icon={<AutoGraphRounded />} title="Try the sample" action={openSample}>
            See a small campaign solved, with its best plan and what holds its profit back.
          </StartCard>
        </Stack>
        <NewInstanceButtons variant="text" />
        {projects.length > 0 && <RecentProjects projects={projects} />}
        <div>
          <TaskList />
          <QueueSummary />
        </div>
        <Typography variant="body2" sx={{ color: 'text.secondary', mt: -3 }}>
          Everything stays on this computer, and your files are never changed unless you ask.
        </Typography>
      </Stack>
    </Stack>
  );
}

interface StartCardProps {
  readonly icon: ReactNode;
  readonly title: string;
  readonly action: () => Promise<void>;
  readonly children: string;
}

function StartCard({ icon, title, action, children }: StartCardProps) {
  const { run, busy } = useAction(action);
  return (
    <ButtonBase
      onClick={() => busy || run()}
      sx={{
        flex: 1,
        alignItems: 'start',
        justifyContent: 'start',
        gap: 1.5,
        p: 2,
        textAlign: 'left',
        bgcolor: 'background.paper',
        border: 1,
        borderColor: 'divider',
        borderRadius: 1.5,
        cursor: busy ? 'progress' : 'pointer',
        '&:hover': { borderColor: 'primary.main' },
      }}
    >
      <Box
        component="span"
        sx={{
          display: 'flex',
          p: 1.25,
          borderRadius: 1.25,
          bgcolor: 'action.selected',
          color: 'primary.main',
        }}
      >
        {icon}
      </Box>
      <Stack component="span" sx={{ gap: 0.5 }}>
        <Typography component="span" variant="h2">
          {title}
        </Typography>
        <Typography component="span" variant="body2" sx={{ color: 'text.secondary' }}>
          {children}
        </Typography>
      </Stack>
    </ButtonBase>
  );
}

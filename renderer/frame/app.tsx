import { CssBaseline } from '@mui/material';
import { ThemeProvider } from '@mui/material/styles';
import { QueryClientProvider } from '@tanstack/react-query';
import { api } from '../api/client';
import { lookAtDisk, queryClient, useAction, useApi, useCommand } from '../api/queries';
import { DropZone } from '../projects/drop-zone';
import { HomePage } from '../projects/home-page';
import {
  chooseFile,
  chooseFolder,
  chooseProjectFile,
  openSample,
} from '../projects/project-actions';
import { ConfirmHost } from '../shared/confirm';
import { NotificationHost } from '../shared/notify';
import { LoadingState } from '../shared/states';
import { ToolsHost } from '../tools/tools-host';
import { GlossaryDialog } from './glossary-dialog';
import { goBack, ProjectContext, showProjects, usePlace } from '../shared/navigation';
import { theme } from './theme';
import { Workspace } from './workspace';

export function App() {
  return (
    <ThemeProvider theme={theme} storageManager={null} noSsr>
      <CssBaseline enableColorScheme />
      <QueryClientProvider client={queryClient}>
        <DropZone>
          <Screen />
        </DropZone>
        <GlossaryDialog />
        <ToolsHost />
        <ConfirmHost />
        <NotificationHost />
      </QueryClientProvider>
    </ThemeProvider>
  );
}

function Screen() {
  const place = usePlace();
  const { data: projects } = useApi(api.projects.list, undefined);
  useCommand('open-file', useAction(chooseFile).run);
  useCommand('open-project-file', useAction(chooseProjectFile).run);
  useCommand('open-folder', useAction(chooseFolder).run);
  useCommand('open-sample', useAction(openSample).run);
  useCommand('stop-all', useAction(api.queue.stopAll).run);
  useCommand('show-projects', showProjects);
  useCommand('go-back', goBack);
  useCommand('refresh', lookAtDisk);

  if (!projects) return <LoadingState />;
  const project = projects.find(({ id }) => id === place?.projectId);
  if (!place || !project) return <HomePage projects={projects} />;
  return (
    <ProjectContext key={project.id} value={project}>
      <Workspace route={place.route} />
    </ProjectContext>
  );
}

import { Stack } from '@mui/material';
import { Component, useEffect, useRef, type ReactNode } from 'react';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { namesOf } from '../instances/instance-name';
import { NextMonthDialogHost } from '../next-month/next-month-dialog';
import { MissingFolderAlert } from '../projects/missing-folder-alert';
import { saveProjectFile } from '../projects/project-actions';
import { ResumeAlert } from '../runs/resume-alert';
import { SolveDialogHost } from '../runs/solve-dialog';
import { setCurrency } from '../shared/format';
import { useSettings } from '../shared/project-settings';
import { ErrorState } from '../shared/states';
import { toolRequest } from '../tools/open-tool';
import { navigate, useProject } from '../shared/navigation';
import { NoticeBanner } from '../shared/notice-banner';
import { ProjectPage } from './project-page';
import type { Route } from '../shared/routes';
import { Sidebar } from './sidebar';

/** An open project: the sidebar, and one page beside it. */
export function Workspace({ route }: { route: Route }) {
  const main = useRef<HTMLElement>(null);
  useCommand('show-instances', () => navigate({ page: 'instances' }));
  useCommand('show-runs', () => navigate({ page: 'runs' }));
  useCommand('show-rules', () => navigate({ page: 'rules' }));
  useCommand('show-opt-outs', () => navigate({ page: 'opt-outs' }));
  useCommand('show-history', () => navigate({ page: 'history' }));
  const { id } = useProject();
  useCommand('save-project-file', useAction(() => saveProjectFile(id)).run);
  // Every page writes amounts and campaigns' names, so all are drawn again when those change.
  setCurrency(useSettings().data?.currency ?? '');
  void useApi(api.campaigns.list, { projectId: id }, { select: namesOf }).data;
  const tool = toolRequest.useValue();
  // The control that led here is gone, and the keyboard must not start again from the top.
  useEffect(() => {
    if (document.activeElement === document.body) main.current?.focus();
  }, [route, tool]);

  return (
    <Stack direction="row" sx={{ height: '100%' }}>
      <Sidebar page={route.page} />
      <Stack
        component="main"
        ref={main}
        tabIndex={-1}
        sx={{ flex: 1, minWidth: 0, outline: 'none' }}
      >
        <NoticeBanner sx={{ mx: 3, mt: 2 }} />
        <MissingFolderAlert />
        <ResumeAlert />
        <PageBoundary key={JSON.stringify(route)}>
          <ProjectPage route={route} />
        </PageBoundary>
      </Stack>
      <SolveDialogHost />
      <NextMonthDialogHost />
    </Stack>
  );
}

/** A page that fails to draw must not take the sidebar with it. */
class PageBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    const { error } = this.state;
    if (!error) return this.props.children;
    return <ErrorState error={error} onRetry={() => this.setState({ error: undefined })} />;
  }
}

import { Box } from '@mui/material';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { ControlFields } from '../sending/control-fields';
import type { ListSettings } from '../sending/list-form';
import { useProject } from '../shared/navigation';
import { Page, Panel } from '../shared/page';
import { useSettings } from '../shared/project-settings';
import { Loaded } from '../shared/states';
import { CurrencyField } from './currency-field';
import { StorageUsage } from './storage-usage';

export function SettingsPage() {
  const projectId = useProject().id;
  const save = useAction((lists: ListSettings) => api.projects.change({ projectId, lists }));
  return (
    <Page
      title="Settings"
      subtitle="They hold for every month of this project. Changes are saved as you make them."
    >
      <Loaded query={useSettings()}>
        {({ lists }) => (
          <Panel sx={{ pt: 2.5 }}>
            <Box
              sx={{
                display: 'grid',
                gridTemplateColumns: '200px minmax(0, 460px)',
                gap: 2,
                alignItems: 'start',
              }}
            >
              <CurrencyField />
              <ControlFields
                value={lists.control}
                onChange={(control) => save.run({ ...lists, control })}
              />
            </Box>
          </Panel>
        )}
      </Loaded>
      <StorageUsage />
    </Page>
  );
}

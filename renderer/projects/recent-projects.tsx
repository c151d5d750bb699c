import FolderOutlined from '@mui/icons-material/FolderOutlined';
import { List, ListItem, ListItemButton, ListItemText, Paper, Typography } from '@mui/material';
import { useAction } from '../api/queries';
import { Badge } from '../shared/badge';
import { formatDateTime } from '../shared/format';
import { reopen, type ListedProject } from './project-actions';
import { ProjectMenu } from './project-menu';

export function RecentProjects({ projects }: { projects: ListedProject[] }) {
  const open = useAction(reopen);
  return (
    <section>
      <Typography variant="h2" sx={{ mb: 1.25 }}>
        Recent projects
      </Typography>
      <Paper variant="outlined" sx={{ overflow: 'hidden' }}>
        <List disablePadding>
          {projects.map((project, index) => (
            <ListItem
              key={project.id}
              disablePadding
              divider={index < projects.length - 1}
              secondaryAction={<ProjectMenu project={project} />}
            >
              <ListItemButton
                onClick={() => open.run(project.id)}
                sx={{ gap: 2, py: 0.5, '&&': { outlineOffset: -2 } }}
              >
                <FolderOutlined sx={{ color: 'text.secondary' }} />
                <ListItemText
                  primary={project.name}
                  secondary={project.folder}
                  slotProps={{
                    primary: { noWrap: true, sx: { fontWeight: 500 } },
                    secondary: { noWrap: true },
                  }}
                />
                {project.missing && <Badge tone="warning">Folder not found</Badge>}
                <Typography variant="body2" sx={{ color: 'text.secondary', flexShrink: 0, mr: 1 }}>
                  {formatDateTime(project.openedAt)}
                </Typography>
              </ListItemButton>
            </ListItem>
          ))}
        </List>
      </Paper>
    </section>
  );
}

import { Box, Stack, Typography } from '@mui/material';
import { useState, type DragEvent, type ReactNode } from 'react';
import { bridge } from '../api/client';
import { useAction } from '../api/queries';
import { usePlace } from '../shared/navigation';
import { openDropped } from './project-actions';

/** Opens a file or a folder that is dropped anywhere on the window. */
export function DropZone({ children }: { children: ReactNode }) {
  const [hovering, setHovering] = useState(false);
  const inProject = usePlace() !== null;
  const open = useAction(openDropped);
  const onDrag = (event: DragEvent) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setHovering(true);
  };
  const onDrop = (event: DragEvent) => {
    const [file] = event.dataTransfer.files;
    setHovering(false);
    if (!file) return;
    event.preventDefault();
    open.run(bridge.pathOfDroppedFile(file));
  };
  return (
    <Box
      onDragEnter={onDrag}
      onDragOver={onDrag}
      onDragLeave={(event) => setHovering(hovering && event.relatedTarget !== null)}
      onDrop={onDrop}
      sx={{ height: '100%' }}
    >
      {children}
      {hovering && (
        <Stack
          sx={{
            position: 'fixed',
            inset: 0,
            pointerEvents: 'none',
            zIndex: 'tooltip',
            alignItems: 'center',
            justifyContent: 'center',
            bgcolor: 'background.default',
            opacity: 0.95,
            outline: '2px dashed',
            outlineOffset: -20,
            color: 'primary.main',
          }}
        >
          <Typography variant="h6" component="p">
            {inProject
              ? 'Drop scores or a list of opt-outs to add them to this project, or a folder to open it as another'
              : 'Drop a file of scores, a folder or a project file to open it'}
          </Typography>
        </Stack>
      )}
    </Box>
  );
}

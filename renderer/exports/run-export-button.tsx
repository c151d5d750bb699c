import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import { Button, ListItemText, Menu, MenuItem } from '@mui/material';
import { useRef, useState } from 'react';
import { api } from '../api/client';
import { useAction, useCommand } from '../api/queries';
import { useRunRef, type FinishedRun } from '../result/run-ref';
import { announceSaved } from './announce-saved';

interface RunExportButtonProps {
  readonly run: Pick<FinishedRun, 'id' | 'sent'>;
  readonly onLists: () => void;
}

export function RunExportButton({ run, onLists }: RunExportButtonProps) {
  const ref = useRunRef(run);
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);

  const button = useRef<HTMLButtonElement>(null);
  const open = () => setAnchor(button.current);
  useCommand('export', open);
  const save = useAction(async (saving: Promise<string | null>) => announceSaved(await saving));

  const choices = [
    {
      label: 'Lists to send…',
      contents: run.sent
        ? 'The same lists again, less whoever has opted out since'
        : 'Check the plan, write its lists and mark it as sent',
      run: onLists,
    },
    {
      label: 'Excel workbook…',
      contents: 'The brief, and the products, rules and every offer',
      run: () => save.run(api.exporting.workbook(ref)),
    },
    {
      label: 'Brief as PDF…',
      contents: 'One page for a manager',
      run: () => save.run(api.measuring.saveBrief(ref)),
    },
  ];
  return (
    <>
      <Button
        ref={button}
        variant="outlined"
        startIcon={<FileDownloadOutlined />}
        aria-haspopup="menu"
        onClick={open}
      >
        Export
      </Button>
      <Menu
        container={anchor?.closest('main')}
        anchorEl={anchor}
        open={anchor !== null}
        onClose={() => setAnchor(null)}
      >
        {choices.map((choice) => (
          <MenuItem
            key={choice.label}
            onClick={() => {
              setAnchor(null);
              choice.run();
            }}
          >
            <ListItemText primary={choice.label} secondary={choice.contents} />
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}

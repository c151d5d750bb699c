import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import { Button, ListItemText, Menu, MenuItem } from '@mui/material';
import { useRef, useState } from 'react';
import { api } from '../api/client';
import { useAction, useCommand } from '../api/queries';
import { useRunRef, type FinishedRun } from '../result/run-ref';
import { announceSaved } from './announce-saved';
import { excelStyle } from './list-form';
import { ListsDialog } from './lists-dialog';

export function RunExportButton({
  run,
}: {
  run: Pick<FinishedRun, 'id' | 'path' | 'controlGroup'>;
}) {
  const ref = useRunRef(run);
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const [isChoosingLists, setChoosingLists] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const open = () => setAnchor(button.current);
  useCommand('export', open);
  const save = useAction(async (saving: Promise<string | null>) => announceSaved(await saving));
  const apart = run.controlGroup && 'CSV, with this run’s control group listed apart';
  const choices = [
    {
      label: 'Lists to send…',
      contents: 'Choose columns, split into files, hold out a control group',
      run: () => setChoosingLists(true),
    },
    {
      label: 'Excel workbook…',
      contents: 'The summary, products, rules and every offer',
      run: () => save.run(api.exporting.workbook(ref)),
    },
    {
      label: 'Mailing list for Excel…',
      contents: apart ?? 'CSV with a row per offer; IDs stay text in Excel',
      run: () => save.run(api.exporting.mailingList({ ...ref, style: excelStyle() })),
    },
    {
      label: 'Mailing list for other systems…',
      contents: apart ?? 'Plain CSV, with every ID exactly as it is',
      run: () => save.run(api.exporting.mailingList({ ...ref, style: 'plain' })),
    },
  ];
  return (
    <>
      <Button
        ref={button}
        variant="contained"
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
      {isChoosingLists && (
        <ListsDialog runRef={ref} path={run.path} onClose={() => setChoosingLists(false)} />
      )}
    </>
  );
}

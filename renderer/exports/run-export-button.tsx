import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import { Button, ListItemText, Menu, MenuItem } from '@mui/material';
import { useRef, useState } from 'react';
import type { RunRef } from '../../electron/storage/project';
import { api } from '../api/client';
import { useAction, useCommand } from '../api/queries';
import { useRunRef } from '../result/run-ref';
import { decimalMarkInUse } from '../shared/decimal-mark';
import { announceSaved } from './announce-saved';

/** Where the decimal mark is a comma, Excel expects semicolons between the fields. */
const excelStyle = () => (decimalMarkInUse() === ',' ? 'excel-semicolon' : 'excel');

const EXPORTS = [
  {
    label: 'Excel workbook…',
    contents: 'Summary, Products, Matrix and Offers sheets',
    save: (ref: RunRef) => api.exporting.workbook(ref),
  },
  {
    label: 'Mailing list for Excel…',
    contents: 'CSV with a row per offer; IDs stay text in Excel',
    save: (ref: RunRef) => api.exporting.mailingList({ ...ref, style: excelStyle() }),
  },
  {
    label: 'Mailing list for other systems…',
    contents: 'Plain CSV, with every ID exactly as it is',
    save: (ref: RunRef) => api.exporting.mailingList({ ...ref, style: 'plain' }),
  },
];

export function RunExportButton({ run }: { run: { id: string } }) {
  const ref = useRunRef(run);
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const button = useRef<HTMLButtonElement>(null);
  const open = () => setAnchor(button.current);
  useCommand('export', open);
  const choose = useAction(async ({ save }: (typeof EXPORTS)[number]) => {
    setAnchor(null);
    announceSaved(await save(ref));
  });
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
        {EXPORTS.map((choice) => (
          <MenuItem key={choice.label} onClick={() => choose.run(choice)}>
            <ListItemText primary={choice.label} secondary={choice.contents} />
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}

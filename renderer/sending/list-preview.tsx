// The files that an export would write, and the first rows of one of them.
import {
  LinearProgress,
  MenuItem,
  MenuList,
  Paper,
  Stack,
  Table,
  TableBody,
  TableCell,
  TableHead,
  TableRow,
  Typography,
} from '@mui/material';
import { useState } from 'react';
import type { Answer, api } from '../api/client';
import { countOf, formatForEditing } from '../shared/format';

type Preview = Answer<typeof api.exporting.listPreview>;
type File = Preview['files'][number];

const MOST_FILES_SHOWN = 200;

export function ListPreview({ preview, isStale }: { preview: Preview; isStale: boolean }) {
  const { files } = preview;
  const [chosenName, choose] = useState<string | null>(null);
  const shown = files.filter((file, at) => at < MOST_FILES_SHOWN || file.isControlGroup);
  const chosen = shown.find(({ name }) => name === chosenName) ?? shown[0];
  return (
    <Stack sx={{ gap: 1 }}>
      <Typography role="status" sx={{ fontWeight: 500 }}>
        {summaryOf(preview)}
      </Typography>
      <LinearProgress
        aria-label="Updating the preview"
        sx={{ height: 2, my: -0.5, flexShrink: 0, visibility: isStale ? 'visible' : 'hidden' }}
      />
      <Paper variant="outlined" sx={{ maxHeight: 180, overflowY: 'auto' }}>
        <MenuList dense role="listbox" aria-label="Files" sx={{ py: 0.5 }}>
          {shown.map((file) => (
            <MenuItem
              key={file.name}
              role="option"
              selected={file === chosen}
              aria-selected={file === chosen}
              onFocus={() => choose(file.name)}
              onClick={() => choose(file.name)}
              sx={{ gap: 2 }}
            >
              <Typography variant="body2" noWrap title={file.name} sx={{ flex: 1 }}>
                {file.name}
              </Typography>
              <Typography variant="body2" sx={{ color: 'text.secondary' }}>
                {file.isControlGroup && 'Not to be sent: '}
                {countOf(file.offers, 'offer')}
              </Typography>
            </MenuItem>
          ))}
        </MenuList>
        {shown.length < files.length && (
          <Typography variant="body2" sx={{ px: 2, pb: 1, color: 'text.secondary' }}>
            And {countOf(files.length - shown.length, 'more file')}.
          </Typography>
        )}
      </Paper>
      <Typography variant="body2" noWrap sx={{ mt: 1, flexShrink: 0, color: 'text.secondary' }}>
        {chosen.offers === 0 ? 'There are no rows in' : 'The first rows of'} {chosen.name}
      </Typography>
      <FirstRows file={chosen} />
    </Stack>
  );
}

function summaryOf({ files, clientsSent }: Preview): string {
  const total = (some: File[], figure: 'offers' | 'clients') =>
    some.reduce((sum, file) => sum + file[figure], 0);
  const sent = files.filter((file) => !file.isControlGroup);
  const control = files.filter((file) => file.isControlGroup);
  const lists = `${countOf(total(sent, 'offers'), 'offer')} to ${countOf(clientsSent, 'client')}, in ${countOf(sent.length, 'file')}.`;
  if (control.length === 0) return lists;
  return `${lists} ${countOf(total(control, 'clients'), 'client')} held out, and listed apart.`;
}

function FirstRows({ file }: { file: File }) {
  const alignOf = (column: number) =>
    column > 0 && file.rows.some((row) => typeof row[column] === 'number') ? 'right' : 'left';
  return (
    <Paper
      variant="outlined"
      tabIndex={0}
      role="region"
      aria-label="First rows"
      sx={{ flexShrink: 0, overflowX: 'auto' }}
    >
      <Table
        size="small"
        sx={{
          'th, td': {
            whiteSpace: 'nowrap',
            maxWidth: 240,
            overflow: 'hidden',
            textOverflow: 'ellipsis',
            px: 1.25,
          },
          'tbody tr:last-child td': { border: 0 },
        }}
      >
        <TableHead>
          <TableRow>
            {file.headers.map((header, column) => (
              <TableCell key={column} align={alignOf(column)}>
                {header}
              </TableCell>
            ))}
          </TableRow>
        </TableHead>
        <TableBody>
          {file.rows.map((row, at) => (
            <TableRow key={at}>
              {row.map((cell, column) => (
                <TableCell key={column} align={alignOf(column)}>
                  {typeof cell === 'number' ? formatForEditing(cell) : cell}
                </TableCell>
              ))}
            </TableRow>
          ))}
        </TableBody>
      </Table>
    </Paper>
  );
}

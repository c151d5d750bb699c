// Tables that a refresh took along from the last campaign. No file holds them, so they are edited here.
import { Alert, Button, Paper, Stack, TablePagination, Typography } from '@mui/material';
import { useState, type ClipboardEvent } from 'react';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import { PlainControls } from '../../scenarios/plain-controls';
import { confirm } from '../../shared/confirm';
import type { Bound } from '../../shared/fields';
import { FigureTable, type FigureColumn } from '../../shared/figure-table';
import { ToolDialog } from '../tool-dialog';
import { useWork } from '../use-work';
import { moveInColumn } from './terms-table';
import { otherTables, pastedCells, withCells, withoutBlankEdges } from './typed-terms';

const ROWS_PER_PAGE = 50;

export function CarriedTables({ value: options, onChange }: Bound<ReadOptions>) {
  const [edited, setEdited] = useState<string | null>(null);
  const tables = otherTables(options.typed) ?? {};
  const long = Object.entries(options.kept ?? {});
  if (Object.keys(tables).length + long.length === 0) return null;
  const takeOut = async (name: string) => {
    const confirmed = await confirm({
      title: `Take out ${name}?`,
      message:
        'Plans of this campaign will no longer honour it. To use a newer one, put that beside the scores.',
      confirmLabel: 'Take out',
    });
    const rest = long.filter(([other]) => other !== name);
    if (confirmed)
      onChange({ ...options, kept: rest.length > 0 ? Object.fromEntries(rest) : undefined });
  };
  const keep = (name: string, cells: string[][]) => {
    const all = Object.entries({ ...options.typed, [name]: cells });
    const typed = Object.fromEntries(all.filter(([, rows]) => rows.length > 0));
    onChange({ ...options, typed });
  };
  return (
    <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'center', gap: 0.5, my: -1 }}>
      <Typography variant="body2" sx={{ color: 'text.secondary' }}>
        Taken along from the last campaign:
      </Typography>
      {Object.keys(tables).map((name) => (
        <Button key={name} size="small" onClick={() => setEdited(name)}>
          Edit {name}…
        </Button>
      ))}
      {long.map(([name]) => (
        <Button key={name} size="small" onClick={() => void takeOut(name)}>
          Take out {name}…
        </Button>
      ))}
      {edited !== null && (
        <CellsDialog
          name={edited}
          start={tables[edited]}
          onKeep={(cells) => keep(edited, cells)}
          onClose={() => setEdited(null)}
        />
      )}
    </Stack>
  );
}

interface CellsDialogProps {
  readonly name: string;
  readonly start: string[][];
  readonly onKeep: (cells: string[][]) => void;
  readonly onClose: () => void;
}

function CellsDialog({ name, start, onKeep, onClose }: CellsDialogProps) {
  const [cells, setCells] = useState(start);
  const [page, setPage] = useState(0);
  const work = useWork(onClose);
  // A blank row and column stand ready for a new product or limit.
  const height = cells.length + 1;
  const width = Math.max(0, ...cells.map((row) => row.length)) + 1;
  const paste = (event: ClipboardEvent, row: number, column: number) => {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    setCells(withCells(cells, row, column, pastedCells(text)));
  };
  const columns: FigureColumn<number>[] = [
    { heading: 'Row', width: 48, cell: (row) => row + 1 },
    ...Array.from({ length: width }, (_, column) => ({
      heading: `Column ${column + 1}`,
      words: true,
      cell: (row: number) => (
        <input
          aria-label={`Row ${row + 1}, column ${column + 1}`}
          autoFocus={row + column === 0}
          value={cells[row]?.[column] ?? ''}
          onChange={({ target }) => setCells(withCells(cells, row, column, [[target.value]]))}
          onPaste={(event) => paste(event, row, column)}
          onKeyDown={moveInColumn}
        />
      ),
    })),
  ];
  const rows = [...Array(height).keys()].slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE);
  const kept = withoutBlankEdges(cells);
  const finish = () => {
    if (cells !== start) onKeep(kept);
    onClose();
  };
  return (
    <ToolDialog
      title={`Edit ${name}`}
      intro="Type, or paste from Excel. Only this campaign’s copy changes: the file and the last campaign stay as they are."
      width="lg"
      work={work}
      closeLabel="Close"
      onClose={finish}
      onSubmit={finish}
      footer={
        <Button
          sx={{ alignSelf: 'start', ml: -1 }}
          onClick={() => {
            setCells([]);
            setPage(0);
          }}
        >
          Clear the table
        </Button>
      }
      actions={
        <Button type="submit" variant="contained">
          Done
        </Button>
      }
    >
      <Paper variant="outlined" sx={{ overflow: 'auto', 'thead th': { top: '0 !important' } }}>
        <PlainControls
          sx={{ td: { px: 0.5 }, '&& input': { width: '100%', minWidth: 130, textAlign: 'left' } }}
        >
          <FigureTable label={name} rows={rows} columns={columns} />
        </PlainControls>
      </Paper>
      {kept.length === 0 && <Alert severity="info">Left empty, the table is taken out.</Alert>}
      {height > ROWS_PER_PAGE && (
        <TablePagination
          component="div"
          count={height}
          page={page}
          rowsPerPage={ROWS_PER_PAGE}
          rowsPerPageOptions={[]}
          onPageChange={(_, next) => setPage(next)}
          sx={{ flexShrink: 0 }}
        />
      )}
    </ToolDialog>
  );
}

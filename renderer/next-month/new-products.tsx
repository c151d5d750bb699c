// Asks for the costs and values of the products that new scores bring.
import { Alert, AlertTitle, Button, Paper } from '@mui/material';
import type { ClipboardEvent } from 'react';
import type { NewProducts } from '../../solver-worker/projects/new-products';
import { PlainControls } from '../scenarios/plain-controls';
import type { Bound } from '../shared/fields';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatList } from '../shared/format';
import { moveInColumn } from '../tools/import/terms-table';
import {
  cellFault,
  pastedCells,
  PRODUCT_TERMS,
  shownText,
  storedText,
  type Kind,
  type ProductTerm,
} from '../tools/import/typed-terms';

/** What was typed, by `cellKey`. */
export type NewTerms = Readonly<Record<string, string>>;

const MOST_NAMED = 5;
const EXAMPLE = -1;

const cellKey = (product: string, header: string) => JSON.stringify([product, header]);
const termOf = (role: string): { kind: Kind; blank: string } =>
  PRODUCT_TERMS[role as ProductTerm] ?? { kind: 'text', blank: '' };

/** A forgotten cost would pass for none, so it is asked for like a value. */
function faultOf(role: string, text = ''): string | null {
  const isNeeded = role === 'value' || role === 'cost';
  return isNeeded && text.trim() === '' ? 'Enter a number.' : cellFault(termOf(role).kind, text);
}

/** The rows to add to the table of products. Null while a cell is wrong. */
export function rowsOf({ names, form }: NewProducts, terms: NewTerms): string[][] | null {
  const columns = form?.columns ?? [];
  const isWrong = (name: string) =>
    columns.some(({ header, role }) => faultOf(role, terms[cellKey(name, header)]));
  if (names.some(isWrong)) return null;
  return names.map((name) =>
    columns.map(({ header, role }) =>
      role === 'product' ? name : storedText(termOf(role).kind, terms[cellKey(name, header)]),
    ),
  );
}

const named = ({ names }: NewProducts) =>
  names.length > MOST_NAMED ? countOf(names.length, 'new product') : formatList(names);

interface FormProps extends Bound<NewTerms> {
  readonly found: NewProducts;
  /** Marks the cells that are needed and still blank. */
  readonly insists: boolean;
}

export function NewProductsForm({ found, value: terms, onChange, insists }: FormProps) {
  const { names, form } = found;
  const all = (form?.columns ?? []).map((it, at) => ({ ...it, example: form?.example[at] }));
  const asked = all.filter(({ role, header }) => role !== 'product' && header !== '');
  const paste = (event: ClipboardEvent, row: number, column: number) => {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const pasted = pastedCells(text).flatMap((cells, down) =>
      cells.flatMap((cell, across) => {
        const [name, target] = [names.at(row + down), asked.at(column + across)];
        return name && target ? [[cellKey(name, target.header), cell]] : [];
      }),
    );
    onChange({ ...terms, ...Object.fromEntries(pasted) });
  };
  const input = (row: number, column: number) => {
    const { header, role } = asked[column];
    const key = cellKey(names[row], header);
    const fault = insists || terms[key] ? faultOf(role, terms[key]) : null;
    return (
      <>
        <input
          aria-label={`${header} of ${names[row]}`}
          aria-invalid={fault !== null}
          autoFocus={row + column === 0}
          placeholder={faultOf(role) ? 'Needed' : termOf(role).blank}
          value={terms[key] ?? ''}
          onChange={({ target }) => onChange({ ...terms, [key]: target.value })}
          onPaste={(event) => paste(event, row, column)}
          onKeyDown={moveInColumn}
        />
        {fault && <div className="fault">{fault}</div>}
      </>
    );
  };
  const known = all.find(({ role }) => role === 'product')?.example;
  const columns: FigureColumn<number>[] = [
    { heading: 'Product', cell: (row) => names[row] ?? <i>{known}, to compare</i> },
    ...asked.map(({ header, role, example }, column) => ({
      heading: header,
      width: 130,
      cell: (row: number) =>
        row === EXAMPLE ? shownText(termOf(role).kind, example) : input(row, column),
    })),
  ];
  return (
    <>
      <Alert severity="info">
        <AlertTitle>The scores bring {countOf(names.length, 'new product')}</AlertTitle>
        Fill in {names.length === 1 ? 'its' : 'their'} terms, to see what else has changed.
      </Alert>
      <Paper variant="outlined" sx={{ overflow: 'auto', 'thead th': { top: '0 !important' } }}>
        <PlainControls sx={{ '&& input': { width: 106 } }}>
          <FigureTable label="New products" rows={[...names.keys(), EXAMPLE]} columns={columns} />
        </PlainControls>
      </Paper>
    </>
  );
}

interface NoteProps {
  readonly found: NewProducts;
  readonly areAdded: boolean;
  readonly onChange: () => void;
}

export function NewProductsNote({ found, areAdded, onChange }: NoteProps) {
  if (!found.form) {
    return (
      <Alert severity="warning">
        <AlertTitle>The scores bring {countOf(found.names.length, 'new product')}</AlertTitle>
        Add a row for {named(found)} to your table “{found.table}”, with cost and value, and save
        it. What has changed then shows here.
      </Alert>
    );
  }
  const change = (
    <Button color="inherit" size="small" onClick={onChange}>
      Change…
    </Button>
  );
  return (
    <Alert severity={areAdded ? 'success' : 'warning'} action={change}>
      {areAdded ? 'Added' : 'Left out'}: {named(found)}.
    </Alert>
  );
}

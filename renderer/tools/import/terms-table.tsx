import { Alert, Paper, Stack, Typography } from '@mui/material';
import { useState, type ClipboardEvent, type KeyboardEvent } from 'react';
import { PlainControls } from '../../scenarios/plain-controls';
import { type Bound } from '../../shared/fields';
import { FigureTable, type FigureColumn } from '../../shared/figure-table';
import { Explained } from '../../shared/term';
import {
  cellFault,
  cellOf,
  EVERY_PRODUCT,
  pasteInto,
  PRODUCT_TERMS,
  type ProductTerm,
  type Terms,
} from './typed-terms';

const MEANINGS: Record<ProductTerm, string> = {
  value: 'What it earns when a client takes the offer. Times the score, it is the expected return.',
  cost: 'What it costs to make one offer, taken or not.',
  budget: 'The most that the product’s offers may cost.',
  minOffers: 'The fewest offers that the product makes, if it is offered at all.',
  maxOffers: 'The most offers that the product makes.',
  fixedCost: 'Paid once if the product is offered at all, on top of every budget.',
  channel: 'Such as email or call, for rules by channel.',
  date: 'When its offers go out, such as 2027-03-04, for rules over days.',
};

const MOST_NAMED = 5;
const STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };

interface TermsTableProps extends Bound<Terms> {
  readonly products: readonly string[];
  readonly columns: readonly ProductTerm[];
  /** Marks the values that are needed and still blank. */
  readonly insists: boolean;
}

/** A table of each product's terms, which takes a paste. */
export function TermsTable({
  value: terms,
  onChange,
  products,
  columns,
  insists,
}: TermsTableProps) {
  const [leftOut, setLeftOut] = useState<string[]>([]);
  const rows = [EVERY_PRODUCT, ...products];
  const paste = (event: ClipboardEvent, row: number, column: number) => {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const pasted = pasteInto(terms, { rows, columns }, row, column, text);
    onChange(pasted.terms);
    setLeftOut(pasted.leftOut);
  };
  const cell = (term: ProductTerm, column: number, row: number) => {
    const product = rows[row];
    const { header, kind, blank } = PRODUCT_TERMS[term];
    const text = terms.products.get(product)?.[term] ?? '';
    const inherited = cellOf(terms, product, term);
    const isLacking = insists && term === 'value' && row > 0 && inherited === '';
    const fault = isLacking ? 'Enter its value.' : cellFault(kind, text);
    const type = (next: string) =>
      onChange({
        ...terms,
        products: new Map(terms.products).set(product, {
          ...terms.products.get(product),
          [term]: next,
        }),
      });
    return (
      <>
        <input
          aria-label={`${header} of ${product || 'every product'}`}
          aria-invalid={fault !== null}
          autoFocus={row === 1 && column === 0}
          className={kind === 'text' ? 'words' : undefined}
          placeholder={row === 0 ? '' : inherited || blank}
          value={text}
          onChange={({ target }) => type(target.value)}
          onPaste={(event) => paste(event, row, column)}
          onKeyDown={moveInColumn}
        />
        {fault && <div className="fault">{fault}</div>}
      </>
    );
  };
  const tableColumns: FigureColumn<number>[] = [
    { heading: 'Product', cell: (row) => rows[row] || <i>Every product</i> },
    ...columns.map((term, column) => ({
      heading: <Explained meaning={MEANINGS[term]}>{PRODUCT_TERMS[term].header}</Explained>,
      words: PRODUCT_TERMS[term].kind === 'text',
      width: 118,
      cell: (row: number) => cell(term, column, row),
    })),
  ];
  return (
    <>
      {leftOut.length > 0 && (
        <Alert severity="warning" onClose={() => setLeftOut([])}>
          Not pasted, having no place in this table: {leftOut.slice(0, MOST_NAMED).join(', ')}
          {leftOut.length > MOST_NAMED && ` and ${leftOut.length - MOST_NAMED} more`}.
        </Alert>
      )}
      <Stack sx={{ gap: 0.5 }}>
        <Paper
          variant="outlined"
          sx={{ maxHeight: 330, overflow: 'auto', 'thead th': { top: '0 !important' } }}
        >
          <PlainControls
            sx={{
              'td, th': { px: 0.75, ':first-of-type:is(th)': { pl: 1.5 } },
              '&& input': { width: 106 },
              '&& .words': { textAlign: 'left' },
            }}
          >
            <FigureTable
              label="Costs, values and limits"
              rows={[...rows.keys()]}
              columns={tableColumns}
            />
          </PlainControls>
        </Paper>
        <Typography variant="caption" sx={{ color: 'text.secondary' }}>
          Paste from Excel into any cell. With product names and headers, rows and columns may come
          in any order.
        </Typography>
      </Stack>
    </>
  );
}

/** Enter and the arrows go down and up, as in a spreadsheet. Ctrl+Enter sends the form. */
export function moveInColumn(event: KeyboardEvent<HTMLInputElement>): void {
  const step = STEPS[event.key];
  const cell = event.currentTarget.closest('td');
  if (!step || !cell) return;
  event.preventDefault();
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey))
    return event.currentTarget.form?.requestSubmit();
  const row = cell.parentElement?.[step > 0 ? 'nextElementSibling' : 'previousElementSibling'];
  const next = row?.children[cell.cellIndex].querySelector('input');
  next?.focus();
  next?.select();
}

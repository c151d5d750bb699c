import { styled } from '@mui/material/styles';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { colour } from '../shared/colour';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatMoney } from '../shared/format';
import { GLOSSARY, type TermName } from '../shared/glossary';
import { Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';
import { faultIn, type Draft, type ProductDraft, type ProductField } from './draft';

interface ProductFieldsProps {
  readonly drafts: Draft['products'];
  readonly products?: InstanceDescription['products'];
  readonly onChange: (drafts: Draft['products']) => void;
}

/** Plain controls: hundreds of MUI's would make every keystroke lag. */
const Controls = styled('div')({
  'tbody :is(td, th)': { paddingBlock: 4 },
  'input, select': {
    width: 150,
    height: 30,
    padding: '0 8px',
    border: `1px solid ${colour('divider')}`,
    borderRadius: 6,
    font: 'inherit',
    color: 'inherit',
    background: colour('background-paper'),
  },
  input: { textAlign: 'right' },
  'input::placeholder': { color: colour('text-disabled') },
  '.changed': { borderColor: colour('primary-main'), fontWeight: 600 },
  '[aria-invalid=true]': { borderColor: colour('error-main'), outlineColor: colour('error-main') },
  '.fault': { fontSize: 12, color: colour('error-main') },
});

const FORCING_MEANING =
  'Forced in, a product opens even at a loss. Forced out, it stays closed. Otherwise it opens if that earns the most.';

export function ProductFields({ drafts, products = [], onChange }: ProductFieldsProps) {
  // A change to a product that this instance lacks stays in sight, so that it can be cleared.
  const numbers = [
    ...new Set([...products.map((_, index) => index + 1), ...Object.keys(drafts).map(Number)]),
  ];
  if (numbers.length === 0) return null;
  const nameOf = (number: number) =>
    products[number - 1]?.name ??
    `Product ${number}${products.length > 0 ? ' (not in this instance)' : ''}`;
  const change = (number: number, part: ProductDraft) =>
    onChange({ ...drafts, [number]: { ...drafts[number], ...part } });

  const forcing = (number: number) => (
    <select
      aria-label={`Forcing of ${nameOf(number)}`}
      className={drafts[number]?.force && 'changed'}
      value={drafts[number]?.force ?? ''}
      onChange={({ target }) =>
        change(number, { force: (target.value || undefined) as ProductDraft['force'] })
      }
    >
      <option value="">If it pays</option>
      <option value="open">Force in</option>
      <option value="closed">Force out</option>
    </select>
  );
  const figure = (field: ProductField, term: TermName): FigureColumn<number> => ({
    heading: <Term name={term} />,
    width: 174,
    cell: (number) => {
      const text = drafts[number]?.[field] ?? '';
      const fault = faultIn(field, text);
      return (
        <>
          <input
            aria-label={`${GLOSSARY[term].label} of ${nameOf(number)}`}
            aria-invalid={fault !== null}
            className={text && 'changed'}
            placeholder={formatMoney(products[number - 1]?.[field])}
            value={text}
            onChange={({ target }) => change(number, { [field]: target.value })}
          />
          {fault && <div className="fault">{fault}</div>}
        </>
      );
    },
  });
  const columns: FigureColumn<number>[] = [
    { heading: 'Product', cell: nameOf },
    {
      heading: <Explained meaning={FORCING_MEANING}>Opens</Explained>,
      words: true,
      width: 174,
      cell: forcing,
    },
    figure('budget', 'budget'),
    figure('minOffers', 'minimum'),
    figure('fixedCost', 'fixedCost'),
  ];
  return (
    <Panel title="Each product">
      <Controls>
        <FigureTable label="Changes to products" rows={numbers} columns={columns} />
      </Controls>
    </Panel>
  );
}

import type { ProductRef } from '../../solver-worker/model/scenario';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { NumberField } from '../shared/fields';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatMoney } from '../shared/format';
import { GLOSSARY, type TermName } from '../shared/glossary';
import { Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';
import {
  faultIn,
  productKey,
  productOfKey,
  productTitle,
  type Draft,
  type ProductDraft,
  type ProductField,
} from './draft';
import { PlainControls } from './plain-controls';

interface ProductFieldsProps {
  readonly draft: Draft;
  readonly products?: InstanceDescription['products'];
  /** Further columns, which are also shown wherever they are filled in. */
  readonly asks: readonly ProductField[];
  readonly refs: readonly ProductRef[];
  readonly onChange: (part: Partial<Draft>) => void;
}

const FORCING_MEANING =
  'Forced in, a product opens even at a loss. Forced out, it stays closed. Otherwise it opens if that earns the most.';

export function ProductFields({ draft, products = [], refs, asks, onChange }: ProductFieldsProps) {
  const drafts = draft.products;
  // A change to a product that this campaign lacks stays in sight, so that it can be cleared.
  const positions = new Map(refs.map((ref, index) => [productKey(ref), index]));
  const keys = [...new Set([...positions.keys(), ...Object.keys(drafts)])];
  if (keys.length === 0) return null;
  const nameOf = (key: string) =>
    productTitle(productOfKey(key)) +
    (refs.length === 0 || positions.has(key) ? '' : ' (not in this campaign)');
  const inFile = (key: string, field: ProductField) => {
    if (field === 'valuePerSale') return 'As set up';
    if (field === 'valueScale') return '100%';
    const value = products[positions.get(key) ?? -1]?.[field];
    return value === Infinity || value === null ? 'No limit' : formatMoney(value);
  };
  const change = (key: string, part: ProductDraft) =>
    onChange({ products: { ...drafts, [key]: { ...drafts[key], ...part } } });

  const forcing = (key: string) => (
    <select
      aria-label={`Forcing of ${nameOf(key)}`}
      className={drafts[key]?.force && 'changed'}
      value={drafts[key]?.force ?? ''}
      onChange={({ target }) =>
        change(key, { force: (target.value || undefined) as ProductDraft['force'] })
      }
    >
      <option value="">If it pays</option>
      <option value="open">Force in</option>
      <option value="closed">Force out</option>
    </select>
  );
  const figure = (field: ProductField, term: TermName): FigureColumn<string> => ({
    heading: <Term name={term} />,
    width: 144,
    cell: (key) => {
      const text = drafts[key]?.[field] ?? '';
      const fault = faultIn(field, text);
      return (
        <>
          <input
            aria-label={`${GLOSSARY[term].label} of ${nameOf(key)}`}
            aria-invalid={fault !== null}
            className={text && 'changed'}
            placeholder={inFile(key, field)}
            value={text}
            onChange={({ target }) => change(key, { [field]: target.value })}
          />
          {fault && <div className="fault">{fault}</div>}
        </>
      );
    },
  });
  const columns: FigureColumn<string>[] = [
    { heading: 'Product', cell: nameOf },
    {
      heading: <Explained meaning={FORCING_MEANING}>Opens</Explained>,
      words: true,
      width: 144,
      cell: forcing,
    },
    figure('budget', 'budget'),
    figure('minOffers', 'minimum'),
    figure('fixedCost', 'fixedCost'),
    ...(['valuePerSale', 'valueScale'] as const)
      .filter(
        (field) => asks.includes(field) || keys.some((key) => drafts[key]?.[field] !== undefined),
      )
      .map((field) => figure(field, field)),
  ];
  const scaleFault = faultIn('budgetScale', draft.budgetScale);
  const scale = (draft.budgetScale || products.some(({ budget }) => budget < Infinity)) && (
    <NumberField
      label="All their budgets at"
      unit="%"
      blank="100"
      value={draft.budgetScale ?? ''}
      onChange={(budgetScale) => onChange({ budgetScale })}
      invalid={scaleFault !== null}
      hint={scaleFault ?? undefined}
    />
  );
  return (
    <Panel title="Each product" actions={scale}>
      <PlainControls sx={{ '&& :is(input, select)': { width: 120 } }}>
        <FigureTable label="Changes to products" rows={keys} columns={columns} />
      </PlainControls>
    </Panel>
  );
}

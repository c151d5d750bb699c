import type { ProductRef } from '../../solver-worker/model/scenario';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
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
  readonly drafts: Draft['products'];
  readonly products?: InstanceDescription['products'];
  readonly refs: readonly ProductRef[];
  readonly onChange: (drafts: Draft['products']) => void;
}

const FORCING_MEANING =
  'Forced in, a product opens even at a loss. Forced out, it stays closed. Otherwise it opens if that earns the most.';

export function ProductFields({ drafts, products = [], refs, onChange }: ProductFieldsProps) {
  // A change to a product that this campaign lacks stays in sight, so that it can be cleared.
  const positions = new Map(refs.map((ref, index) => [productKey(ref), index]));
  const keys = [...new Set([...positions.keys(), ...Object.keys(drafts)])];
  if (keys.length === 0) return null;
  const nameOf = (key: string) =>
    productTitle(productOfKey(key)) +
    (refs.length === 0 || positions.has(key) ? '' : ' (not in this campaign)');
  const inFile = (key: string, field: ProductField) => {
    const value = products[positions.get(key) ?? -1]?.[field];
    return value === Infinity || value === null ? 'No limit' : formatMoney(value);
  };
  const change = (key: string, part: ProductDraft) =>
    onChange({ ...drafts, [key]: { ...drafts[key], ...part } });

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
    width: 174,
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
      width: 174,
      cell: forcing,
    },
    figure('budget', 'budget'),
    figure('minOffers', 'minimum'),
    figure('fixedCost', 'fixedCost'),
  ];
  return (
    <Panel title="Each product">
      <PlainControls>
        <FigureTable label="Changes to products" rows={keys} columns={columns} />
      </PlainControls>
    </Panel>
  );
}

// What the user should know of a campaign that was read without fault.
import { quote } from '../input/problems';
import { tablesOf, type Layout } from './layout';
import { hasRole, withRole } from './mapped-table';
import type { Mapping } from './mapping';
import { quotedList } from './mapping-problems';
import { hasDefaultLimit, unknownSettings } from './settings';

/** What stands in where the tables are silent. */
export function assumptions(layout: Layout): string[] {
  const products = layout.products?.mapped;
  if (!products) return [];
  const clients = tablesOf(layout, 'clients');
  const hasLimits = clients.some((it) => hasRole(it, 'contactLimit')) || hasDefaultLimit(layout);
  const notes = [
    !clients.some((it) => hasRole(it, 'client')) &&
      'There are no client IDs, so clients are numbered from 1.',
    !hasLimits && 'There are no contact limits, so a client may get every product.',
    !hasRole(products, 'minOffers') && 'There are no minimum quantities, so they are 0.',
    !hasRole(products, 'fixedCost') && 'There are no fixed costs, so they are 0.',
  ];
  return notes.filter((note) => note !== false);
}

/** An "Opt out" column or a "Total budget" setting is a rule that the plan will not keep. */
export function omissions(layout: Layout, mapping: Mapping = {}): string[] {
  const unused = (what: string, names: string[]) =>
    names.length > 0 ? [`${what} not used: ${quotedList(names)}.`] : [];
  const columns = [...tablesOf(layout, 'clients'), ...tablesOf(layout, 'products')].flatMap(
    (mapped) => {
      const headers = withRole(mapped, 'ignored').map(({ header }) => header);
      return unused(`Columns of ${quote(mapped.table.name)}`, headers.filter(Boolean));
    },
  );
  const settings = unknownSettings(layout).map(({ label }) => label);
  const tables = tablesOf(layout, 'ignored').map(({ table }) => table.name);
  const strays = Object.keys(mapping).filter(
    (name) => !layout.tables.some(({ table }) => table.name === name),
  );
  return [
    ...columns,
    ...unused('Settings', settings),
    ...unused('Tables', tables),
    ...unused('Entries of the mapping', strays),
  ];
}

// Settles all that loading must know of a column besides its role, so that it needs no header words.
import { nameKey } from '../../../model/lookup';
import { channelsIn } from '../../../model/matching';
import { textOf } from '../../input/cell';
import { spellDate } from '../../input/date-text';
import {
  filledCells,
  hasRole,
  isLong,
  permissionsOf,
  sampleRows,
  tablesOf,
  withRole,
  type Column,
  type MappedTable,
} from '../mapped-table';
import { ATTRIBUTE_PREFIX } from '../schema';
import { namesCodes, saysPercent, saysProbability, saysUplift } from '../words/headers';
import { withoutProduct } from '../words/offer-header';
import { permissionOf } from '../words/permissions';
import { answeredAs, withKeyFields } from './contact-tables';
import type { IsNamed } from './references';
import { isAddress } from './table-choice';

interface Context {
  readonly tables: readonly MappedTable[];
  readonly isNamed: IsNamed;
  readonly dateOrder?: string;
  readonly answers?: Readonly<Record<string, string>>;
}

export function withDetails(context: Context): MappedTable[] {
  const { tables, isNamed } = context;
  return tables.map((given) => {
    const isDescribed = ['clients', 'products', 'groups'].includes(given.role);
    const isRevised = isDescribed || given.role === 'history';
    const mapped = withPermissions(isRevised ? withFinalRoles(given, context) : given);
    if (!isDescribed) return mapped;
    const levelOf = mapped.role === 'clients' ? leveller(mapped, tables) : () => undefined;
    const columns = mapped.columns.map((own): Column => {
      const { role, header, unit, product = '' } = own;
      // A product called "0% card" does not put its column in percent.
      const bare = header.toLowerCase().replace(product.toLowerCase(), '');
      const isScore = role === 'probability';
      const column = {
        ...own,
        name: own.name ?? ((product && withoutProduct(header, product)) || undefined),
        isNamed: isNamed(header.replace(ATTRIBUTE_PREFIX, '')) || undefined,
        isPercent: saysPercent(bare + unit) || undefined,
        isSigned: (isScore && !saysProbability(header.replace(product, ''))) || undefined,
        isUplift: (isScore && saysUplift(header)) || undefined,
      };
      const isCode = role === 'channel' || role === 'product' || namesCodes(column.name ?? header);
      return { ...column, isCode: isCode || undefined, level: levelOf(column) };
    });
    const isKeyed = !mapped.part && permissionsOf(mapped).length > 0;
    return isKeyed ? withKeyFields({ ...mapped, columns }) : { ...mapped, columns };
  });
}

/** The roles that depend on other tables, or on an answer. */
function withFinalRoles(
  mapped: MappedTable,
  { tables, dateOrder, answers = {} }: Context,
): MappedTable {
  const needsDates = tablesOf({ tables }, 'rules', 'conflicts', 'only-with', 'history').length > 0;
  const isUplifted = withRole(mapped, 'probability').some(({ header }) => saysUplift(header));
  const isPerSale = isUplifted && tables.some((it) => hasRole(it, 'costPerSale'));
  const isInDoubt = ({ position }: Column) => {
    const dates = filledCells(sampleRows(mapped), position).map((it) => spellDate(textOf(it)));
    return (
      dates.every((it) => it && !it.isDotted && it.dmy + it.mdy > -Infinity) &&
      dates.some((it) => it?.dmy !== it?.mdy)
    );
  };
  const columns = mapped.columns.map((column): Column => {
    const { role, header, chosen } = column;
    if (chosen) return column;
    if (
      ['attribute', 'ignored'].includes(role) &&
      ['clients', 'history'].includes(mapped.role) &&
      answers[header] === 'suppress'
    )
      return { ...column, role: 'status', isOpen: true };
    const { channelFlags } = answeredAs(answers[header]);
    if (channelFlags && mapped.role === 'clients')
      return { ...column, role: channelFlags, chosen: true };
    if (isPerSale && role === 'probability' && !saysUplift(header))
      return { ...column, role: 'saleProbability' };
    // Without probabilities no sales can be counted, and a "Sales target" only describes its product.
    if (
      role === 'minSales' &&
      /target|goal/i.test(header) &&
      !tables.some((it) => hasRole(it, 'probability'))
    )
      return { ...column, role: 'attribute' };
    // Where no rule asks for dates, one that could be either of two days is no reason to refuse.
    const isOfOffers = mapped.role === 'clients' && isLong(mapped);
    if (
      role === 'date' &&
      !isOfOffers &&
      !needsDates &&
      !dateOrder &&
      !column.product &&
      isInDoubt(column)
    )
      return { ...column, role: 'attribute' };
    return column;
  });
  return { ...mapped, columns };
}

function withPermissions(mapped: MappedTable): MappedTable {
  const all = permissionsOf(mapped).map((column) => ({
    column,
    said: permissionOf(column.header),
  }));
  const kindsOf = (scope = '') => channelsIn(scope).kinds.join() || scope;
  const columns = mapped.columns.map((column): Column => {
    const own = all.find((it) => it.column === column);
    if (!own) return column;
    const { scope, isCause, isDated, role } = own.said ?? {};
    // The day of an opt-in only describes it, where another column says whether it still holds.
    const isDetail = all.some(
      ({ column: other, said }) =>
        other !== column &&
        kindsOf(said?.scope) === kindsOf(scope) &&
        (/at$/i.test(column.header) || (other.role !== 'doNotContact' && !said?.isDated)),
    );
    if (column.role === 'consent' && isDated && isDetail && !column.chosen)
      return { ...column, role: mapped.role === 'clients' ? 'attribute' : 'ignored' };
    const spoken = channelsIn(column.header);
    const ofChoice = column.chosen && spoken.rest === '' ? spoken.kinds.join('; ') : '';
    const isPost = scope === 'mail' && all.some(({ said }) => kindsOf(said?.scope) === 'email');
    return {
      ...column,
      scope: column.product ?? (isPost ? 'post' : scope) ?? (ofChoice || undefined),
      isCause: role === column.role ? isCause : undefined,
    };
  });
  return { ...mapped, columns };
}

/** Says whose attribute a column of clients or offers becomes, if it becomes one. */
function leveller(mapped: MappedTable, tables: readonly MappedTable[]) {
  const isScores = mapped.part === 'offers';
  const long = isLong(mapped);
  const namesProducts = mapped.columns.some(({ product }) => product !== undefined);
  const others = tablesOf({ tables }, 'clients').filter((it) => it !== mapped && it.part);
  const ofProducts = new Set(
    tablesOf({ tables }, 'products').flatMap(({ columns }) => columns.map(({ role }) => role)),
  );
  return (column: Column): Column['level'] => {
    const { role, header, product, position } = column;
    if (role === 'channel' || role === 'date')
      return long || product !== undefined || (isScores && !ofProducts.has(role))
        ? 'offer'
        : 'client';
    if (role === 'costPerSale' || role === 'saleProbability') return 'offer';
    // Another system's address must not replace the one that the campaign has for its client.
    if (
      !mapped.part &&
      isAddress(column) &&
      others.some((it) => it.columns.some((own) => nameKey(own.header) === nameKey(header)))
    )
      return undefined;
    const isPerProduct =
      isScores &&
      namesProducts &&
      others.some((it) => it.part === 'offers' && it.columns[position]?.header === header);
    const level = long || isPerProduct ? 'offer' : 'client';
    if (role === 'attribute' || role === 'status') return product === undefined ? level : 'offer';
    if (product !== undefined || ['ignored', 'client', 'product', 'probability'].includes(role))
      return undefined;
    // A rule may name any other column by its header too. The instance has these under their own.
    const isOwnName = /^(cost|(expected)?(return|profit)|contactlimit)$/.test(nameKey(header));
    const isLimit = role === 'minOffers' || role === 'budget';
    return (role === 'value' && level === 'client') || (column.isNamed && !isOwnName && !isLimit)
      ? level
      : undefined;
  };
}

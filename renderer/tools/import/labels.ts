import type { ColumnRole, TableRole } from '../../../solver-worker/formats/campaign/schema';

export const TABLE_LABELS: Record<TableRole, string> = {
  clients: 'Clients and offers',
  products: 'Products',
  pairs: 'Products that exclude each other',
  settings: 'Settings',
  groups: 'Channels or other groups',
  rules: 'Rules',
  conflicts: 'Conflicts',
  'only-with': 'Only with',
  history: 'Past contacts',
  'do-not-contact': 'Do not contact',
  ignored: 'Not used',
};

export const COLUMN_LABELS: Record<ColumnRole, string> = {
  client: 'Client ID',
  product: 'Product name',
  contactLimit: 'Offers per client',
  cost: 'Offer cost',
  return: 'Expected return',
  probability: 'Probability',
  value: 'Value if taken',
  eligible: 'Allowed (yes/no)',
  budget: 'Budget',
  minOffers: 'Minimum offers',
  fixedCost: 'Fixed cost',
  hurdle: 'Hurdle rate',
  pairedWith: 'Excludes product',
  profit: 'Expected profit, net',
  channel: 'Channel',
  date: 'Date',
  attribute: 'Attribute',
  doNotContact: 'Do not contact (yes removes)',
  consent: 'Consent (no removes)',
  status: 'Status (unsubscribed removes)',
  pausedFrom: 'Paused from',
  pausedTo: 'Paused until',
  costPerSale: 'Cost per sale',
  saleProbability: 'Chance of a sale, beside an uplift',
  period: 'Period of the limit',
  headCount: 'Number of clients',
  group: 'Group name',
  totalBudget: 'Total budget',
  maxOffers: 'Maximum offers',
  minSpend: 'Minimum spend',
  minSales: 'Minimum sales',
  maxSales: 'Maximum sales',
  minShare: 'Minimum share',
  maxShare: 'Maximum share',
  ignored: 'Not used',
};

/** A column's letters, as in Excel. */
export function columnLetters(position: number): string {
  const last = String.fromCharCode(65 + (position % 26));
  return position < 26 ? last : columnLetters(Math.floor(position / 26) - 1) + last;
}

// The rules that most campaigns have, started with this campaign's own columns.
import type { RuleChoices } from '../../solver-worker/analysis/rule-choices';
import type { FilterDraft } from './filter-draft';
import { BLANK_RULE, type RuleDraft } from './rule-draft';

export const SECTIONS = ['Money and volume', 'Contact policy', 'Targets', 'Mix'] as const;

export interface Template {
  readonly section: (typeof SECTIONS)[number];
  readonly example: string;
  readonly draft: RuleDraft;
  /** The goal that goes with the rule. */
  readonly goal?: string;
  /** What the campaign would need for it, if it lacks that. */
  readonly lacks?: string;
}

export function templatesFor(campaign: RuleChoices): Template[] {
  const { attributes, groupings, limitColumns, measures, dates, periods } = campaign;
  const like = (pattern: RegExp, names = groupings) => names.find((name) => pattern.test(name));
  const ofClients = attributes
    .filter(({ of, kind, name }) => of === 'client' && kind === 'text' && name !== 'Client')
    .map(({ name }) => name);
  const channel = like(/^channel$/i);
  const household = like(/household|^(home|family)\W*(id|no|number|key)?$/i);
  const segment = like(/segment|tier/i) ?? ofClients.find((name) => name !== household);
  const branch = like(/branch|agent|store|region/i) ?? channel;
  const region = like(/region|area|state|country|branch/i) ?? segment;
  const month = periods.find((period) => period.endsWith('month'));
  const hasSales = measures.includes('responses');
  const risk = like(/risk/i, limitColumns) ?? limitColumns.at(0);
  const pick = (attribute = 'Product'): FilterDraft[] => [{ attribute, test: 'is', values: [] }];
  const byChannel = channel ? pick(channel) : [];
  const needs = (present: unknown, what: string) => (present ? undefined : `Needs ${what}`);

  const section =
    (name: Template['section']) =>
    (title: string, example: string, draft: Partial<RuleDraft>, lacks?: string): Template => ({
      section: name,
      example,
      draft: { ...BLANK_RULE, name: title, ...draft },
      lacks,
    });
  const money = section('Money and volume');
  const contact = section('Contact policy');
  const target = section('Targets');
  const mix = section('Mix');
  return [
    money('Total budget', 'The campaign spends at most 50,000.', { measure: 'spend' }),
    money(
      'Spend per sale',
      'The campaign spends at most 40 for each expected sale.',
      { measure: 'spend', form: 'ratio', over: 'responses' },
      needs(hasSales, 'probabilities'),
    ),
    money('Total offers', 'The campaign makes at most 20,000 offers.', {}),
    money(
      'Channel capacity',
      'At most 3,000 offers go by phone.',
      { where: pick(channel) },
      needs(channel, 'a Channel column'),
    ),
    money('Limit for each group', 'Each branch makes at most 400 offers.', {
      per: [branch ?? 'Product'],
    }),
    contact('Contact policy', 'Each client gets at most 2 offers within 30 days.', {
      per: ['Client'],
      max: '2',
      withinDays: dates ? '30' : '',
    }),
    contact(
      'Offers per month',
      'Each client gets at most 2 offers in each calendar month.',
      { per: ['Client', month ?? 'month'], max: '2' },
      needs(month, 'calendar dates'),
    ),
    contact(
      'Offers per household',
      'Each household gets at most 1 offer.',
      { per: household ? [household] : [], max: '1' },
      needs(household, 'a Household column'),
    ),
    contact(
      'Rest between contacts',
      'No letter goes out less than 14 days after a call.',
      { kind: 'conflict', daysApart: '14', first: byChannel, then: byChannel },
      needs(dates, 'dates'),
    ),
    contact(
      'Rest within a household',
      'No household gets a letter less than 7 days after a call.',
      {
        kind: 'conflict',
        daysApart: '7',
        first: byChannel,
        then: byChannel,
        per: household ? [household] : [],
      },
      needs(household, 'a Household column') ?? needs(dates, 'dates'),
    ),
    mix('Never both', 'No client gets both the Gold and the Basic card.', {
      kind: 'conflict',
      first: pick(),
      then: pick(),
    }),
    mix('Only with', 'Insurance goes only to a client who is offered a loan.', {
      kind: 'only-with',
      first: pick(),
      then: pick(),
    }),
    mix('Leave offers out', 'No loan goes to a client under 18.', { max: '0', where: pick() }),
    target(
      'Sales target',
      'The campaign brings at least 120 responses.',
      { measure: 'responses', asksFor: 'min' },
      needs(hasSales, 'probabilities'),
    ),
    target('Quota', 'At least 500 offers go to seniors.', { where: pick(segment), asksFor: 'min' }),
    target('Reach', 'At least 5,000 different seniors get an offer.', {
      measure: 'clients',
      where: segment ? pick(segment) : [],
      asksFor: 'min',
    }),
    {
      ...target(
        'Target at least cost',
        `Get ${hasSales ? '120 responses' : '5,000 clients an offer'} as cheaply as possible.`,
        {
          measure: hasSales ? 'responses' : 'clients',
          asksFor: 'min',
        },
      ),
      goal: 'least spend',
    },
    target('Any other limit', 'Bound any figure, for any group of offers.', { name: '' }),
    mix('Share', 'Mail makes up at most 30% of all offers.', {
      form: 'share',
      where: pick(channel),
    }),
    mix('Share in each group', 'In each region, at most 30% goes by mail.', {
      form: 'group-share',
      per: [region ?? 'Product'],
      where: pick(channel),
    }),
    mix('Average', 'The average risk of a loan is at most 0.04.', {
      form: 'average',
      measure: risk ?? 'spend',
    }),
  ];
}

// The rules of a generated campaign. A limit on the whole campaign is stated as a multiple of what
// the reference plan uses: from 1 up for a hard maximum, and from 1 down for a hard minimum.
import { CHANNEL, dateText } from '../../model/attribute';
import { checkPlan } from '../../model/checker';
import type { Instance } from '../../model/instance';
import { forEachOffer } from '../../model/offers';
import type { Plan } from '../../model/plan';
import type { Filter, LimitRule, Rule, SequenceRule } from '../../model/rule';
import { ACCOUNTS, CHANNELS, CREDIT, EXTRAS, LINES } from './catalogue';
import { KEY_ACCOUNT, SEGMENTS, SENIOR, type Population } from './population';
import {
  FATIGUE,
  LAGS,
  MOST_CONTACTS,
  QUARTERS,
  quarterSpan,
  REST_AFTER_CALL,
} from './reference-plan';

export const COLUMNS = {
  targets: 'Target products',
  line: 'Line',
  segment: 'Segment',
  risk: 'Risk',
  household: 'Household',
  branch: 'Branch',
  branchMinutes: 'Branch minutes',
  minutes: 'Minutes',
};

type Multiple = { readonly minTimes?: number; readonly maxTimes?: number };
type Template = (LimitRule & Multiple) | SequenceRule;

const limit = (name: string, measure: string, rest: Partial<LimitRule> & Multiple): Template => ({
  kind: 'limit',
  name,
  measure,
  ...rest,
});

const having = (attribute: string, ...values: string[]): Filter[] => [
  { attribute, criterion: values.join('; ') },
];
const by = (...channels: string[]) => having(CHANNEL, ...channels);

function telecomRules({ catalogue, instance }: Population): Template[] {
  let penalty = 0;
  for (let offer = 0; offer < instance.cost.length; offer++) {
    penalty = Math.max(
      penalty,
      Math.ceil(Math.abs(instance.returns[offer] - instance.cost[offer])),
    );
  }
  const during = (quarter: number, channel: string) => {
    const [from, to] = quarterSpan(catalogue, quarter).map(dateText);
    return { from, to, where: by(channel) };
  };
  const selling = (target: string) => ({ where: having(COLUMNS.targets, target), penalty });
  return [
    ...QUARTERS.map(({ channel, shift }, quarter) => {
      const { name } = CHANNELS[channel];
      return shift < 0
        ? limit(`Quota for ${name}`, 'offers', { ...during(quarter, name), minTimes: 1, penalty })
        : limit(`Busy weeks for ${name}`, 'offers', { ...during(quarter, name), maxTimes: 1 });
    }),
    limit('Call budget', 'spend', { where: by('call'), maxTimes: 1.02 }),
    limit('Media budget', 'spend', { where: by('mail', 'sms', 'email'), maxTimes: 1.02 }),
    limit('Sales target', 'responses', { ...selling('Bundle A'), minTimes: 1.15 }),
    limit('Limited stock', 'responses', { ...selling('Bundle B'), maxTimes: 0.85 }),
    ...LAGS.flatMap((row, first) =>
      row.flatMap((daysApart, then): Template[] => {
        const [before, after] = [CHANNELS[first].name, CHANNELS[then].name];
        const name = `No ${after} soon after ${before}`;
        if (daysApart === 0) return [];
        return [{ kind: 'conflict', name, first: by(before), then: by(after), daysApart }];
      }),
    ),
  ];
}

const HOUSEHOLD_RULES: Template[] = [
  limit('Branch capacity', COLUMNS.minutes, {
    per: [COLUMNS.branch],
    max: COLUMNS.branchMinutes,
    where: by('call'),
  }),
  limit('One letter a home', 'offers', { per: [COLUMNS.household], max: 1, where: by('mail') }),
  limit('No fatigue', 'offers', {
    per: ['Client'],
    max: FATIGUE.most,
    withinDays: FATIGUE.days,
    where: by('sms', 'email'),
  }),
  {
    kind: 'conflict',
    name: 'Rest after a call',
    first: by('call'),
    then: by('mail'),
    daysApart: REST_AFTER_CALL,
  },
];

const POLICY_RULES: Template[] = [
  limit('Low risk', COLUMNS.risk, {
    form: 'average',
    where: having(COLUMNS.line, LINES[CREDIT]),
    maxTimes: 1,
  }),
  limit('Not too much mail', 'offers', { form: 'share', where: by('mail'), maxTimes: 1 }),
  limit('Fair share for seniors', 'spend', {
    form: 'share',
    where: having(COLUMNS.segment, SEGMENTS[SENIOR]),
    minTimes: 1,
  }),
  limit('Key accounts hear from us', 'offers', {
    per: ['Client'],
    min: 1,
    where: having(COLUMNS.segment, SEGMENTS[KEY_ACCOUNT]),
  }),
  {
    kind: 'only-with',
    name: 'Extras need an account',
    first: having(COLUMNS.line, LINES[ACCOUNTS]),
    then: having(COLUMNS.line, LINES[EXTRAS]),
  },
];

export function fitRules(drawn: Population, instance: Instance, reference: Plan): Rule[] {
  const sets = drawn.spec.rules;
  const templates = withValuesThatOccur(drawn, [
    ...(sets.includes('telecom')
      ? telecomRules(drawn)
      : [limit('Total budget', 'spend', { maxTimes: 1 })]),
    limit('Contacts per client', 'offers', { per: ['Client'], max: MOST_CONTACTS }),
    ...(sets.includes('households') ? HOUSEHOLD_RULES : []),
    ...(sets.includes('policies') ? POLICY_RULES : []),
  ]);
  const toFit = templates.filter((rule) => 'minTimes' in rule || 'maxTimes' in rule);
  const uses = checkPlan({ ...instance, rules: toFit }, reference).rules;
  return templates.flatMap((template): Rule[] => {
    if (template.kind !== 'limit' || !toFit.includes(template)) return [template];
    const { minTimes, maxTimes, ...rule } = template;
    const { use } = uses[toFit.indexOf(template)];
    if (!use) return [];
    const scale = rule.form ? 1e4 : 1;
    return minTimes
      ? [{ ...rule, min: Math.floor(use * minTimes * scale) / scale }]
      : [{ ...rule, max: Math.ceil(use * (maxTimes ?? 1) * scale) / scale }];
  });
}

/** A small campaign lacks some channels or segments, and a filter may not name those. */
function withValuesThatOccur(drawn: Population, templates: Template[]): Template[] {
  const { instance, catalogue, clients, channelOf } = drawn;
  const [products, channels, segments] = [instance.products, CHANNELS.length, SEGMENTS.length].map(
    (count) => new Uint8Array(count),
  );
  forEachOffer(instance, instance.eligible, (offer, client, product) => {
    products[product] = channels[channelOf[offer]] = segments[clients.segment[client]] = 1;
  });
  const occurring = new Set([
    ...CHANNELS.filter((_, channel) => channels[channel]).map(({ name }) => name),
    ...SEGMENTS.filter((_, segment) => segments[segment]),
    ...catalogue.seriesOf
      .filter((_, product) => products[product])
      .flatMap(({ line, targets }) => [LINES[line], ...targets.split('; ')]),
  ]);
  const narrow = (filters: readonly Filter[]) =>
    filters.flatMap(({ attribute, criterion }) =>
      having(attribute, ...criterion.split('; ').filter((value) => occurring.has(value))),
    );
  const keepsOffers = (filters: readonly Filter[]) => filters.every((each) => each.criterion);
  return templates.flatMap((rule): Template[] => {
    if (rule.kind !== 'limit') {
      return keepsOffers(narrow([...rule.first, ...rule.then])) ? [rule] : [];
    }
    if (!rule.where) return [rule];
    return keepsOffers(narrow(rule.where)) ? [{ ...rule, where: narrow(rule.where) }] : [];
  });
}

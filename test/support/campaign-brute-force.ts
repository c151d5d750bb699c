// Judges the plain tables of `tinyCampaign` by the words of docs/rules.md. It imports nothing.

const SLACK = 1e-9;
const sum = (rows, valueOf) => rows.reduce((total, row) => total + valueOf(row), 0);
const valuesIn = (cell) =>
  String(cell ?? '')
    .split('; ')
    .filter(Boolean);

function meets(row, { attribute, criterion }) {
  const cell = row[attribute];
  if (criterion === 'ALL') return true;
  if (criterion.startsWith('>= ')) return cell >= Number(criterion.slice(3));
  if (criterion.startsWith('< ')) return cell < Number(criterion.slice(2));
  if (criterion.startsWith('not ')) return !valuesIn(cell).includes(criterion.slice(4));
  return valuesIn(criterion).some((value) => valuesIn(cell).includes(value));
}

function amount(row, measure) {
  if (measure === 'offers') return 1;
  const standard = {
    spend: row.cost,
    return: row.returns,
    profit: row.returns - row.cost,
    responses: row.Probability,
  };
  return (measure in standard ? standard[measure] : row[measure]) || 0;
}

const totalOf = (rows, measure) =>
  measure === 'clients'
    ? new Set(rows.map(({ client }) => client)).size
    : sum(rows, (row) => amount(row, measure));

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const PERIODS = ['day', 'week', 'month', 'quarter'];

function periodsOf(day, dayZero = '2027-01-01', weekStart = 'Monday') {
  const dateAt = (days) => new Date(Date.parse(dayZero) + days * 86_400_000);
  let week = day;
  while (WEEKDAYS[dateAt(week).getUTCDay()] !== weekStart) week--;
  const month = 12 * dateAt(day).getUTCFullYear() + dateAt(day).getUTCMonth();
  return { day, week, month, quarter: Math.floor(month / 3) };
}

function groupsOf(row, per) {
  return per.reduce(
    (keys, name) => keys.flatMap((key) => valuesIn(row[name]).map((value) => `${key}|${value}`)),
    [''],
  );
}

/** Gives a function from the chosen rows to the units by which they miss the rule. */
function limitJudge(rule, possible, past) {
  const { measure, form, over, per, withinDays, from = -Infinity, to = Infinity } = rule;
  const matches = (row) =>
    rule.where.every((filter) => meets(row, filter)) &&
    row.Date >= from &&
    row.Date <= to &&
    !(form === 'average' && Number.isNaN(row[measure]));
  const first = Math.max(from, Math.min(...possible.map((row) => row.Date)));
  const last = Math.min(to, Math.max(...possible.map((row) => row.Date)));
  const keys =
    per.length === 0
      ? ['']
      : new Set(possible.filter(matches).flatMap((row) => groupsOf(row, per)));
  const groups = [...keys].map((key) => {
    const isOwn = (row) => matches(row) && groupsOf(row, per).includes(key);
    const own = possible.filter(isOwn);
    const [min, max] = [rule.min, rule.max].map((limit) =>
      typeof limit === 'string' ? own[0][limit] : limit,
    );
    const isDated = withinDays || per.some((name) => PERIODS.includes(name));
    const ownPast = isDated && !form ? past.filter(isOwn) : [];
    if (!withinDays) return [{ key, rows: own, before: ownPast, min, max }];
    const windows = [];
    for (let start = -30; start < 30; start++) {
      const isInside = (row) => row.Date >= start && row.Date < start + withinDays;
      const before = ownPast.filter(isInside);
      const isWhole =
        form || (start >= first && (start === first || start + withinDays - 1 <= last));
      if (own.some(isInside))
        windows.push({
          key,
          rows: own.filter(isInside),
          before,
          min: isWhole ? min : undefined,
          max,
        });
    }
    return windows;
  });

  return (chosen, isOpen) =>
    sum(groups, (windows) => {
      let [below, above] = [0, 0];
      for (const { key, rows, before, min, max } of windows) {
        const made = rows.filter((row) => chosen.includes(row));
        const used = totalOf(before, measure);
        const total = totalOf([...before, ...made], measure) - used;
        const base =
          {
            average: () => made.length,
            share: () => totalOf(chosen, measure),
            'group-share': () =>
              totalOf(
                chosen.filter((row) => groupsOf(row, per).includes(key)),
                measure,
              ),
            ratio: () => totalOf(made, over),
          }[form]?.() ?? 1;
        if (!rule.ifOpen || isOpen[rows[0].product])
          below = Math.max(below, min * base - total - used || 0);
        above = Math.max(above, total - (used > 0 ? Math.max(max - used, 0) : max * base) || 0);
      }
      return below + above;
    });
}

function productsJudge({ where, max }, products) {
  const counts = products.map((product) => where.every((filter) => meets(product, filter)));
  return (_, isOpen) => Math.max(0, isOpen.filter((open, at) => open && counts[at]).length - max);
}

function sequenceJudge({ kind, first, then, daysApart, per = [] }, past) {
  const shared = per.filter((name) => !PERIODS.includes(name));
  const areClose = (one, other) =>
    per.every((name) => shared.includes(name) || one[name] === other[name]) &&
    (one.client === other.client ||
      (shared.length > 0 &&
        groupsOf(one, shared).some((key) => groupsOf(other, shared).includes(key))));
  const is = (row, filters) => filters.every((filter) => meets(row, filter));
  const isPair = (one, other) =>
    one !== other &&
    areClose(one, other) &&
    is(one, first) &&
    is(other, then) &&
    (daysApart === undefined || (other.Date - one.Date >= 0 && other.Date - one.Date < daysApart));
  if (kind === 'only-with') {
    return (chosen) =>
      +chosen.some((row) => is(row, then) && !chosen.some((other) => isPair(other, row)));
  }
  return (chosen) =>
    +chosen.some((row) =>
      [...chosen, ...past].some((other) => isPair(row, other) || isPair(other, row)),
    );
}

/** Gives a function from the numbers of some offers to their objective, or null if they break a rule. */
export function campaignJudge(campaign) {
  const { clients, products, offers, history, rules, pairs, hurdle, goal } = campaign;
  const joined = (row) => ({
    ...clients[row.client],
    ...products[row.product],
    ...periodsOf(row.Date, campaign.dayZero, campaign.weekStart),
    ...row,
  });
  const rows = offers.map(joined);
  const possible = rows.filter(({ eligible }) => eligible);
  const past = history.map(joined);
  const judges = rules
    .filter(({ off }) => !off)
    .map((rule) => [
      rule.penalty,
      rule.measure === 'open products'
        ? productsJudge(rule, products)
        : rule.kind === 'limit'
          ? limitJudge(rule, possible, past)
          : sequenceJudge(rule, past),
    ]);

  return (numbers) => {
    const chosen = numbers.map((number) => rows[number]);
    if (chosen.some(({ eligible }) => !eligible)) return null;
    if (new Set(chosen.map(({ client, product }) => `${client} ${product}`)).size < chosen.length)
      return null;
    if (
      clients.some(
        ({ limit }, at) =>
          chosen.filter(({ client }) => client === at).length > (limit ?? Infinity),
      )
    )
      return null;
    const isOpen = products.map(
      ({ forced }, at) => forced === 'open' || chosen.some(({ product }) => product === at),
    );
    for (const [at, { forced, budget, minOffers }] of products.entries()) {
      const own = chosen.filter(({ product }) => product === at);
      if (!isOpen[at]) continue;
      if (
        forced === 'closed' ||
        own.length < minOffers ||
        sum(own, ({ cost }) => cost) > budget + SLACK
      )
        return null;
    }
    if (pairs.some(([one, other]) => isOpen[one] && isOpen[other])) return null;
    const fixed = sum(
      products.filter((_, at) => isOpen[at]),
      ({ fixedCost }) => fixedCost,
    );
    const spend = fixed + sum(chosen, ({ cost }) => cost);
    if (hurdle !== null && sum(chosen, ({ returns }) => returns) < (1 + hurdle) * spend - SLACK)
      return null;

    const measure = goal.replace('least ', '');
    const achieved = totalOf(chosen, measure) - (measure === 'profit' ? fixed : 0);
    let objective = measure === goal ? achieved : 0 - achieved;
    for (const [penalty, missedBy] of judges) {
      const missed = missedBy(chosen, isOpen);
      if (penalty === undefined && missed > SLACK) return null;
      objective -= (penalty ?? 0) * missed;
    }
    return objective;
  };
}

export function everyPlan(offers) {
  const numbers = Array.from({ length: offers }, (_, number) => number);
  return Array.from({ length: 2 ** offers }, (_, bits) =>
    numbers.filter((number) => (bits >> number) & 1),
  );
}

/** Null if no plan keeps the rules. */
export function bestObjective(campaign) {
  const objectives = everyPlan(campaign.offers.length).map(campaignJudge(campaign));
  const feasible = objectives.filter((objective) => objective !== null);
  return feasible.length === 0 ? null : Math.max(...feasible);
}

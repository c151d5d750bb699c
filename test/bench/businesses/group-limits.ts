// Businesses whose limits lie on groups of clients: branches, households, agents and companies.
import { clientIds, groupsOf, rounded, score, Tally, type Business } from './business';

/** Each branch has its own minutes for calls, and each credit product a cap on its average risk. */
export const bank: Business = (files, clients, draw) => {
  const lines = {
    credit: { Loan: 420, Card: 180, Mortgage: 1500, Overdraft: 110 },
    wealth: { Savings: 90, Pension: 600, Fund: 350, Cover: 140 },
  };
  const addProduct = files.start('products', 'Product,Line,Minutes');
  const products = Object.entries(lines).flatMap(([line, values]) =>
    Object.entries(values).map(([name, value]) => {
      const minutes = draw.integer(6, 20);
      addProduct(name, line, minutes);
      const channels = [
        { channel: 'email', cost: 0.05, lift: 0.25 },
        { channel: 'mail', cost: 1.1, lift: 0.6 },
        { channel: 'call', cost: rounded(0.6 * minutes), lift: 1.8 },
      ];
      return { name, line, value, channels };
    }),
  );
  const addClient = files.start('clients', 'Client ID,Branch,Risk');
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Cost,Probability,Value');
  const branches = Math.max(3, Math.round(clients / 250));
  const branchSizes = new Tally();
  for (const id of clientIds(clients)) {
    const branch = `B${draw.mostlyLow(branches)}`;
    const [riskFactor, wealth] = [draw.logNormal(0.8), draw.logNormal(0.5)];
    branchSizes.add(branch);
    addClient(id, branch, score(0.03 * riskFactor));
    for (const { name, line, value, channels } of draw.sample(products, 4)) {
      // The wish for credit grows with the risk, which sets the cap against the profit.
      const wish = line === 'credit' ? riskFactor ** 0.6 : wealth;
      const response = (0.25 * wish * draw.logNormal(0.6)) / Math.sqrt(value);
      for (const { channel, cost, lift } of channels.filter(() => draw.chance(0.75)))
        addOffer(id, name, channel, cost, score(response * lift), rounded(value * wealth));
    }
  }
  const addBranch = files.start('branches', 'Branch,Call time');
  for (const [branch, size] of branchSizes)
    addBranch(branch, 10 * Math.ceil(draw.between(0.05, 0.2) * size));
  files.settings({ 'Contact limit': 2, 'Total budget': Math.round(1.1 * clients) });
  files.table('rules', [
    { Rule: 'Branch time', Measure: 'Minutes', Per: 'Branch', Max: 'Call time', Channel: 'call' },
    { Rule: 'Call once', Per: 'client', Max: 1, Channel: 'call' },
    { Rule: 'Credit risk', Measure: 'average Risk', Per: 'Product', Max: 0.035, Line: 'credit' },
    { Rule: 'Emails', Max: Math.round(0.7 * clients), Channel: 'email' },
  ]);
};

/** Households of donors, who have only 15 different scores. It counts gifts, not their size. */
export const charity: Business = (files, clients, draw) => {
  const appeals = Object.entries({ Spring: 1, Summer: 0.8, Winter: 1.4, Raffle: 1, Legacy: 0.4 });
  const channels = [
    { channel: 'mail', cost: 0.85, lift: 1, reach: 1 },
    { channel: 'phone', cost: 4.2, lift: 2.5, reach: 0.5 },
    { channel: 'email', cost: 0.02, lift: 0.2, reach: 0.5 },
  ];
  const addClient = files.start('clients', 'Client ID,Household,Recency');
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Cost,Probability,Value');
  for (const [donors, household] of groupsOf(clients, () => 1 + draw.mostlyLow(4))) {
    for (const id of donors) {
      const recency = draw.integer(0, 4);
      const response = 0.01 * (5 - recency) * (1 + draw.mostlyLow(3));
      const open = channels.filter(({ reach }) => draw.chance(reach));
      addClient(id, `H${household}`, `R${recency}`);
      for (const [appeal, pull] of appeals)
        for (const { channel, cost, lift } of open)
          addOffer(id, appeal, channel, cost, score(response * pull * lift), 30);
    }
  }
  const part = (share: number) => Math.round(share * clients);
  files.settings({ Goal: 'responses', 'Contact limit': 3, 'Total budget': part(1.5) });
  files.table('rules', [
    { Rule: 'No appeal twice to a household', Per: 'Household; Product', Max: 1 },
    { Rule: 'Ring a household once', Per: 'Household', Max: 1, Channel: 'phone' },
    { Rule: 'Phone team', Max: part(0.1), Channel: 'phone' },
    { Rule: 'Printing', Per: 'Product', Min: part(0.05), Max: part(0.35), Channel: 'mail' },
    { Rule: 'Lapsed donors', Min: part(0.05), Channel: 'mail', Recency: 'R4' },
  ]);
};

/**
 * Agents with some 20 clients each need a least and a most of visits, and a rider needs its policy.
 * The least visits alone are a plan, on half of the budget.
 */
export const insurer: Business = (files, clients, draw) => {
  const policies = Object.entries({ Motor: 260, Home: 320, Life: 900 });
  const addProduct = files.start('products', 'Product,Kind');
  const addNeed = files.start('only-with', 'Rule,First Product,Then Product');
  for (const [policy] of policies) {
    addProduct(policy, 'policy');
    addProduct(`${policy} rider`, 'rider');
    addNeed(`Rider with ${policy}`, policy, `${policy} rider`);
  }
  const addClient = files.start('clients', 'Client ID,Agent,Loss ratio');
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Cost,Probability,Value');
  const addAgent = files.start('agents', 'Agent,Fewest leads,Most leads');
  for (const [book, agent] of groupsOf(clients, () => draw.integer(10, 30))) {
    const most = Math.ceil(draw.between(0.2, 0.4) * book.length);
    addAgent(`A${agent}`, Math.floor(0.15 * book.length), most);
    for (const id of book) {
      const interest = draw.logNormal(0.6);
      addClient(id, `A${agent}`, rounded(0.55 * interest ** 0.3 * draw.logNormal(0.2)));
      for (const [policy, value] of draw.sample(policies, 2)) {
        const response = (0.5 * interest * draw.logNormal(0.5)) / Math.sqrt(value);
        addOffer(id, policy, 'visit', 25, score(3 * response), value);
        addOffer(id, policy, 'mail', 2.4, score(0.3 * response), value);
        addOffer(id, `${policy} rider`, 'mail', 0.6, score(response * draw.logNormal(0.7)), 70);
      }
    }
  }
  files.settings({ 'Contact limit': 3, 'Total budget': Math.round(7.5 * clients) });
  files.table('rules', [
    { Rule: 'Workload', Per: 'Agent', Min: 'Fewest leads', Max: 'Most leads', Channel: 'visit' },
    { Rule: 'Visit once', Per: 'client', Max: 1, Channel: 'visit' },
    { Rule: 'Claims', Measure: 'average Loss ratio', Max: 0.58, Channel: 'mail', Kind: 'policy' },
  ]);
};

/** Selling to companies with 20 to 500 contacts, each under three kinds of cap. */
export const accounts: Business = (files, clients, draw) => {
  const approaches = [
    { name: 'Webinar', cost: 4, worth: 9 },
    { name: 'Paper', cost: 1.5, worth: 3.6 },
    { name: 'Demo', cost: 120, worth: 126 },
    { name: 'Dinner', cost: 210, worth: 180 },
    { name: 'Gift', cost: 45, worth: 45 },
  ];
  const addClient = files.start('clients', 'Client ID,Company,Level');
  const addOffer = files.start('offers', 'Client ID,Product,Cost,Expected return');
  const addCompany = files.start('companies', 'Company,Touches,Allowance');
  const drawSize = () => Math.round(20 * 25 ** (draw.fraction() ** 2));
  for (const [staff, company] of groupsOf(clients, drawSize)) {
    const [deal, touches] = [draw.logNormal(0.7), Math.ceil(3 * Math.sqrt(staff.length))];
    addCompany(`F${company}`, touches, 50 * touches);
    for (const id of staff) {
      const [level, influence] = draw.chance(0.15) ? ['senior', 2.5] : ['staff', 1];
      addClient(id, `F${company}`, level);
      for (const { name, cost, worth } of approaches.filter(() => draw.chance(0.8))) {
        const expected = worth * deal * influence * draw.logNormal(0.6);
        addOffer(id, name, rounded(cost * draw.between(0.8, 1.3)), rounded(expected));
      }
    }
  }
  files.settings({ 'Contact limit': 2, 'Total budget': 11 * clients });
  files.table('rules', [
    { Rule: 'Company contacts', Per: 'Company', Max: 'Touches' },
    { Rule: 'Company spend', Measure: 'spend', Per: 'Company', Max: 'Allowance' },
    { Rule: 'Guests', Per: 'Company; Product', Max: 3, Product: 'Demo; Dinner' },
    { Rule: 'Demos', Max: Math.ceil(0.015 * clients), Product: 'Demo' },
  ]);
};

/** An energy supplier, where neither households, branches nor regions nest in one another. */
export const overlap: Business = (files, clients, draw) => {
  const values = { Solar: 900, 'Heat pump': 700, Tariff: 120, Meter: 60, Service: 150 };
  const products = Object.entries(values);
  const branches = Math.max(3, Math.round(clients / 150));
  const regions = Math.max(2, Math.round(clients / 400));
  const addClient = files.start('clients', 'Client ID,Household,Branch,Region');
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Cost,Expected return');
  // A few addresses are whole apartment buildings.
  const drawSize = () => (draw.chance(0.01) ? draw.integer(9, 20) : 1 + draw.mostlyLow(4));
  for (const [members, household] of groupsOf(clients, drawSize)) {
    const [nearest, region] = [draw.integer(1, branches), draw.integer(1, regions)];
    for (const id of members) {
      const branch = draw.chance(0.8) ? nearest : draw.integer(1, branches);
      addClient(id, `H${household}`, `B${branch}`, `R${region}`);
      for (const [name, value] of draw.sample(products, 3)) {
        const byMail = 0.25 * Math.sqrt(value) * draw.logNormal(0.8);
        const byCall = 3 * byMail * draw.logNormal(0.3);
        addOffer(id, name, 'mail', rounded(draw.between(0.9, 1.5)), rounded(byMail));
        addOffer(id, name, 'call', rounded(draw.between(5, 9)), rounded(byCall));
      }
    }
  }
  const split = (perClient: number, groups: number) => Math.ceil((perClient * clients) / groups);
  files.settings({ 'Contact limit': 2 });
  files.table('rules', [
    { Rule: 'Household contacts', Per: 'Household', Max: 2 },
    { Rule: 'Calls', Per: 'Branch', Max: split(0.12, branches), Channel: 'call' },
    { Rule: 'Region spend', Measure: 'spend', Per: 'Region', Max: split(1.3, regions) },
    { Rule: 'Installers', Per: 'Region', Max: split(0.2, regions), Product: 'Solar; Heat pump' },
  ]);
};

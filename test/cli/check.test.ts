import { expect, test } from 'vitest';
import { easyInstance, offerplan } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';

function check(offers, flags = '') {
  const folder = scratchFolder({
    'a.txt': easyInstance(),
    'plan.csv': `client,product\n${offers.join('\n')}`,
    'tight.json': '{ "budgetScale": 0.15 }',
  });
  return offerplan(folder, `check a.txt plan.csv ${flags}`.trim());
}

test('a plan that keeps the rules passes, with its profit', async () => {
  const stdout = expect.stringMatching(/is feasible[^]*Profit 13.00, from 3 offers to 3 clients/);
  expect(await check(['1,1', '2,1', '3,2'])).toMatchObject({ status: 0, stdout });
});

test('each broken rule is named with its amount, under the scenario', async () => {
  const { status, stdout } = await check(['1,1', '1,2', '2,1'], '--scenario tight.json');
  expect(status).toBe(1);
  expect(stdout).toContain('Client 1 is 1 over its contact limit of 1.');
  expect(stdout).toContain('Product 1 spends 0.5 over its budget of 1.5.');
});

test('--json gives the report, and --hurdle changes the rule', async () => {
  const { stdout } = await check(['1,1'], '--json --hurdle 300%');
  const violations = [{ rule: 'hurdle', amount: 2 }];
  expect(JSON.parse(stdout)).toMatchObject({ feasible: false, profit: 4, violations });
});

test('a client that does not exist is an error with its line', async () => {
  const stderr = expect.stringMatching(/plan.csv, line 3.*from 1 to 3/);
  expect(await check(['1,1', '4,1'])).toMatchObject({ status: 1, stdout: '', stderr });
});

test('--encoding reaches the plan, and what was assumed of the campaign is noted', async () => {
  const cyrillic = (text) => Buffer.from(text.replace('NAME', '\xc6\xe5\xed\xff'), 'latin1');
  const folder = scratchFolder({
    'spring/clients.csv': cyrillic('Client,Product,Cost,Return,Opt out\nNAME,Loan,1,5,no\n'),
    'spring/products.csv': 'Product,Budget\nLoan,9\n',
    'plan.csv': cyrillic('Client ID,Product\nNAME,Loan\n'),
  });
  const args = 'check spring plan.csv --encoding windows-1251 --hurdle 0 --json';
  const { stdout, stderr } = await offerplan(folder, args);
  expect(JSON.parse(stdout)).toMatchObject({ feasible: true, profit: 4 });
  expect(stderr).toContain('note: spring: There are no contact limits');
  expect(stderr).toContain('note: spring: "Opt out" in "clients.csv" removes 0 offers');
});

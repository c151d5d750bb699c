import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { offerplan } from '../support/command-line';
import { scratchFolder } from '../support/scratch-folder';
import { readSheets } from '../support/spreadsheet-readers';

const clients = Array.from({ length: 1000 }, (_, at) => `C${at}`);
const SCORES = ['Client ID,Product,Cost,Return', ...clients.map((id) => `${id},Loan,1,6`)].join(
  '\n',
);

/** Every tenth client buys for 20 anyway, and everyone who is sent to for 10 more. */
function salesAfter(list) {
  const sent = list.match(/C\d+/g);
  const anyway = clients.filter((_, at) => at % 10 === 0);
  return [
    'Client,Amount',
    ...sent.map((id) => `${id},10`),
    ...anyway.map((id) => `${id},20`),
    'X,1',
  ].join('\n');
}

test('measure takes the lists as solve exports them', async () => {
  const folder = scratchFolder({ 'spring.csv': SCORES });
  await offerplan(folder, 'solve spring.csv --mailing-lists mail --control-group 20%');
  const [sent, control] = ['mailing', 'control-group'].map(
    (it) => `mail/spring.decomposition.${it}.csv`,
  );
  writeFileSync(join(folder, 'sales.csv'), salesAfter(readFileSync(join(folder, sent), 'utf8')));
  const call = `measure --sent ${sent} ${control} --control ${control} --sales sales.csv --margin 50%`;

  const { stdout, stderr } = await offerplan(folder, `${call} --json`);
  const { lift, realised, ...results } = JSON.parse(stdout);
  expect(results).toMatchObject({ sent: 800, heldOut: 200, promised: 4000, verdict: 'earned' });
  expect([lift.low < 10, lift.high > 10]).toEqual([true, true]);
  expect(realised.value).toBeCloseTo(400 * lift.value - 800);
  expect(stderr).toContain('1 sale of unknown clients');
  expect((await offerplan(folder, call)).stdout).toMatch(/made a profit[^]*Realised profit +3,/);
});

test('on a project it keeps the results, and finds groups drawn under a reused seed unlike', async () => {
  const folder = scratchFolder({ 'march/march.csv': SCORES, 'april/april.csv': SCORES });
  const month = async (name, flags = '') => {
    await offerplan(
      folder,
      `project send P.offerplan --mailing-lists ${name}-lists --control-group 20% --control-seed 1`,
    );
    const list = readFileSync(join(folder, `${name}-lists`, `${name} mailing list.csv`), 'utf8');
    writeFileSync(join(folder, 'sales.csv'), salesAfter(list));
    const { stdout } = await offerplan(
      folder,
      `measure P.offerplan --sales sales.csv --json${flags}`,
    );
    return JSON.parse(stdout);
  };
  await offerplan(folder, 'project new P.offerplan march --date 2099-03-01 --currency EUR');
  await offerplan(folder, 'solve P.offerplan');
  const march = await month('march', ' --out march.xlsx --corrected corrected.json');
  expect(march).toMatchObject({ sent: 800, heldOut: 200, promised: 4000, warnings: [] });
  expect((await readSheets(join(folder, 'march.xlsx'))).Brief.flat().join()).toMatch(
    /Measured profit: EUR/,
  );
  const [loan] = JSON.parse(readFileSync(join(folder, 'corrected.json'), 'utf8')).products;
  expect(loan.valueScale).toBeGreaterThan(1.2);

  await offerplan(folder, 'project next P.offerplan april --date 2099-04-01');
  expect(await month('april')).toMatchObject({
    verdict: 'doubtful',
    balance: { unlike: ['Sent an earlier mailing'] },
  });
});

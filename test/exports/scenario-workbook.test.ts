import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { hasSameSettings, scenarioBookOf, withSettings } from '../../renderer/rules/scenario-book';
import { draftOf, scenarioOf } from '../../renderer/scenarios/draft';
import {
  readScenarioWorkbook,
  writeScenarioWorkbook,
} from '../../solver-worker/formats/scenario-workbook';
import { scratchFolder } from '../support/scratch-folder';

const OWN = {
  goal: 'profit',
  rules: [],
  builtIn: [{ kind: 'hurdle', builtIn: 'hurdle', name: 'Hurdle rate', rate: 0.1 }],
};
const WHOLE = {
  name: '=Lean',
  goal: 'responses',
  hurdle: 1.5,
  budgetScale: 0.875,
  contactCap: 2,
  products: [
    { product: 2, budget: 1.234, minOffers: 5, fixedCost: 0 },
    { product: '007', budget: 'none', force: 'open' },
  ],
  pairs: [['007', 2]],
  rules: [{ kind: 'limit', name: 'Spend', measure: 'spend', max: 584.14780396 }],
  switchOff: ['Hurdle rate'],
  limits: [
    { rule: 'Spend', side: 'max', to: 100, scale: 1.2, plus: -3 },
    { rule: 'Contact limits', plus: 1 },
  ],
};

async function saved(scenario) {
  const path = join(scratchFolder(), 'book.xlsx');
  await writeScenarioWorkbook(path, scenarioBookOf(draftOf(scenario), OWN));
  return path;
}

test.each([WHOLE, { name: 'No rules', hurdle: 'none', pairs: [] }])(
  'the scenario $name goes out and comes back whole',
  async (scenario) => {
    const { rules, settings } = await readScenarioWorkbook(await saved(scenario));
    expect(hasSameSettings(draftOf(), settings, OWN)).toBe(false);
    const draft = withSettings({ ...draftOf(), contactCap: '9', rules }, settings, OWN);
    expect(scenarioOf(draft)).toEqual(scenario);
    expect(hasSameSettings(draft, settings, OWN)).toBe(true);
  },
);

test('edits made in Excel count, and a row that means nothing is refused by its cell', async () => {
  const path = await saved({ name: 'Plain' });
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(path);
  const sheet = workbook.getWorksheet('Scenario');
  Object.assign(sheet.getCell('C4'), { value: 0.25, numFmt: '0%' });
  sheet.getCell('C7').value = 'No';
  await workbook.xlsx.writeFile(path);
  expect((await readScenarioWorkbook(path)).settings).toEqual({
    ...{ name: 'Plain', goal: 'profit', hurdle: 0.25, switchOff: ['Hurdle rate'] },
  });
  sheet.addRow(['Bugdet', 'Card', 5]);
  await workbook.xlsx.writeFile(path);
  await expect(readScenarioWorkbook(path)).rejects.toThrow(/cell A8.*"Budget".*"Bugdet"/);
});

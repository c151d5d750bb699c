import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planOrder, whatIfOrder } from '../../solver-worker/workspace/months/campaigns';
import { checkSending } from '../../solver-worker/workspace/months/sending';
import { solvedRun } from '../../solver-worker/workspace/results/exported-run';
import { addInventedMonth } from '../../solver-worker/workspace/results/invented-month';
import {
  loadResults,
  outlookOf,
  removeResults,
} from '../../solver-worker/workspace/results/measured-results';
import { LiveRun } from '../../solver-worker/workspace/runs/live-run';
import { newProject } from '../electron/new-project';

const APRIL = [
  'Client,Product,Cost,Return',
  ...Array.from({ length: 200 }, (_, at) => `N${at},Gold card,2,${3 + (at % 10)}`),
].join('\n');

test("a month's results restate the next plan, and change it only through a what-if", async () => {
  const files = {
    'april/offers.csv': APRIL,
    'other/offers.csv': APRIL.replaceAll('Gold card', 'Sofa'),
  };
  const { services, projectId } = await newProject(files);
  const solve = async (ordering) => {
    const order = await ordering;
    await services.runner.run(order, 1, new LiveRun());
    return { projectId, runId: order.id };
  };
  await addInventedMonth(projectId, services);
  const [{ runId, results, figures }] = services.history.list(projectId);
  const { measurement } = results;
  expect(measurement.notes[0]).toContain('invented');
  expect(measurement.promised).toBeCloseTo(figures.sent.profit, 3);
  expect(measurement).toMatchObject({
    verdict: 'earned',
    warnings: [],
    heldOut: figures.heldOut.clients,
  });
  expect((await solvedRun({ projectId, runId }, services)).results).toEqual(measurement);

  const april = await solve(planOrder({ projectId, path: 'april' }, {}, services));
  const outlook = await outlookOf(april, services);
  expect((await services.runs.get(april)).profit).toBe(1100);
  expect(outlook.profit.value).toBeCloseTo(1500 * outlook.factors[0].factor - 400);
  expect(outlook.profit.value).toBeLessThan(900);
  const lists = { control: { kind: 'fresh', share: 0.1 } };
  expect((await checkSending({ ...april, lists }, services)).power.sentences[1]).toContain(
    'last results',
  );

  const corrected = await solve(whatIfOrder(april, outlook.whatIf, {}, services));
  const again = await outlookOf(corrected, services);
  expect(again.isCorrected).toBe(true);
  expect((await services.runs.get(corrected)).profit).toBeCloseTo(again.profit.value, -1);

  const unrelated = await solve(planOrder({ projectId, path: 'other' }, {}, services));
  expect(await outlookOf(unrelated, services)).toBeNull();

  const { undo } = await removeResults({ projectId, runId }, services);
  expect(await outlookOf(april, services)).toBeNull();
  await services.trash.undo(undo);
  expect(await outlookOf(april, services)).toEqual(outlook);

  // As an earlier release stored it, the sent plan has only its run and its control group.
  await services.projects.editSent({ projectId, runId }, { mailing: undefined });
  const sales = [join(services.dataFolder, 'invented-sales.csv')];
  const fromRun = await loadResults({ projectId, runId, files: sales, options: {} }, services);
  expect(fromRun.measurement.realised).toEqual(measurement.realised);
});

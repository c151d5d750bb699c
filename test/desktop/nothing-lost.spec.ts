import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeInstance } from '../../solver-worker/formats/write-instance';
import { generateInstance } from '../../solver-worker/generators/generate';
import { easyInstance, hardInstance } from '../support/command-line';
import { switchesFor } from './support/app';
import { expect, test } from './support/fixtures';
import { folderOf } from './support/folders';

async function reopenRuns(launch) {
  const app = await launch();
  await app.page.getByText('Spring mailing', { exact: true }).click();
  await app.show('Runs');
  return app;
}

async function solveEasy(app, folder) {
  await app.openFolder(folder);
  await app.solve('easy');
  await app.show('Runs');
  await expect(app.row('Proven best')).toBeVisible();
}

test('killed during a solve, the app keeps finished runs and resumes the rest', async ({
  launch,
  scratch,
}) => {
  const killed = await launch();
  await solveEasy(
    killed,
    folderOf(scratch, { 'easy.txt': easyInstance(), 'hard.txt': hardInstance() }),
  );
  await killed.solve('hard', { methods: ['MILP'] });
  await killed.button('Take the best plan so far').waitFor();
  await killed.kill();

  const app = await reopenRuns(launch);
  await expect(app.row('easy')).toContainText('Proven best');
  await expect(app.row('hard')).toContainText('Interrupted');
  await app.expectAccessible();
  await app.button('Resume the queue').click();
  await expect(app.row('hard')).toContainText('Solving');
});

test('closed during a solve, the app keeps the best plan so far and can resume', async ({
  launch,
  scratch,
}) => {
  const closed = await launch();
  mkdirSync(join(scratch, 'Spring mailing'));
  const instance = generateInstance({ family: 'uniform', clients: 30_000, products: 15 });
  await writeInstance(join(scratch, 'Spring mailing', 'hard.txt'), instance, 'text');
  await closed.openFolder(join(scratch, 'Spring mailing'));
  await closed.solve('hard', { methods: ['GATeS'] });
  const profitSoFar = async () =>
    (await closed.call('queue.progress')).value.running[0]?.best.profit ?? 0;
  await expect.poll(profitSoFar).toBeGreaterThan(0);
  const profit = await profitSoFar();
  const exited = once(closed.process, 'exit');
  await closed.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await exited;

  const app = await reopenRuns(launch);
  await expect(app.row('hard')).toContainText(['Stopped', 'Interrupted']);
  const [{ id: projectId }] = (await app.call('projects.list')).value;
  const [kept] = (await app.call('runs.list', { projectId })).value;
  expect(kept.profit).toBeGreaterThanOrEqual(profit);
});

test('killed halfway through saving a run, the app loses only that one', async ({
  launch,
  scratch,
}) => {
  const killed = await launch();
  await solveEasy(
    killed,
    folderOf(scratch, { 'easy.txt': easyInstance(), 'next.txt': easyInstance(1) }),
  );
  await killed.electron.evaluate(() => {
    const fs = process.mainModule.require('node:fs');
    const { writeFileSync } = fs;
    fs.writeFileSync = (file, content) => {
      if (!String(content).includes('finishedAt')) return writeFileSync(file, content);
      writeFileSync(file, content.slice(0, 100));
      return process.kill(process.pid, 'SIGKILL');
    };
  });
  const exited = once(killed.process, 'exit');
  // The page dies with the app, maybe before the dialog has closed.
  await Promise.race([exited, killed.solve('next').catch(() => {})]);
  await exited;

  const app = await reopenRuns(launch);
  await expect(app.row('easy')).toContainText('Proven best');
  await app.button('Resume the queue').click();
  await expect(app.row('Proven best')).toHaveCount(2);
  await expect(app.page.getByRole('alert')).toHaveCount(0);
});

test('killed during an export, the app keeps the run and the old workbook', async ({
  launch,
  scratch,
}) => {
  // Large enough for the export to be still under way when the kill arrives.
  const clients = 100_000;
  const instance = `${clients} 2 0.10\n${'1 1 6 2 1\n'.repeat(clients)}1 1\n${clients} 10\n1 1\n`;
  const workbook = join(scratch, 'plan.xlsx');
  writeFileSync(workbook, 'old');
  const killed = await launch();
  await solveEasy(killed, folderOf(scratch, { 'easy.txt': instance }));
  const [{ id: projectId }] = (await killed.call('projects.list')).value;
  const [{ id: runId }] = (await killed.call('runs.list', { projectId })).value;
  await killed.answerDialogs(workbook);

  const watcher = watch(scratch);
  const exporting = killed.call('exporting.workbook', { projectId, runId }).catch(() => 'cut off');
  await once(watcher, 'change');
  await killed.kill();
  watcher.close();
  expect(await exporting).toBe('cut off');
  expect(readFileSync(workbook, 'utf8')).toBe('old');

  const app = await reopenRuns(launch);
  await app.answerDialogs(workbook);
  expect(await app.call('exporting.workbook', { projectId, runId })).toEqual({
    ok: true,
    value: workbook,
  });
});

test('a crashed worker fails one run, which says so and can be tried again', async ({
  app,
  scratch,
}) => {
  await app.openFolder(
    folderOf(scratch, {
      'a.txt': easyInstance(),
      'b.txt': easyInstance(),
      'c.txt': easyInstance(),
    }),
  );
  await app.electron.evaluate(() => {
    const { prototype } = process.mainModule.require('node:worker_threads').Worker;
    const { postMessage } = prototype;
    prototype.postMessage = function (message) {
      if (message.name !== 'solve') return postMessage.call(this, message);
      prototype.postMessage = postMessage;
      this.terminate();
    };
  });
  await app.solve(null);
  await expect(app.row('Proven best')).toHaveCount(2);
  await expect(app.row('The worker thread crashed')).toHaveCount(1);
  await app.button('Retry failed').click();
  await expect(app.row('Proven best')).toHaveCount(3);
});

test('damaged settings are set aside in plain sight', async ({ launch, dataFolder }) => {
  mkdirSync(dataFolder);
  writeFileSync(join(dataFolder, 'settings.json'), '{"version":');
  const app = await launch();
  await expect(app.page.getByRole('alert')).toContainText('A damaged file was set aside');
  await app.close();
  const kept = readdirSync(dataFolder).find((name) => name.startsWith('settings.json.damaged'));
  expect(readFileSync(join(dataFolder, kept), 'utf8')).toBe('{"version":');
});

test('the data of a newer release is refused untouched', async ({ dataFolder }) => {
  const path = join(dataFolder, 'settings.json');
  mkdirSync(dataFolder);
  writeFileSync(path, '{"version":2}');
  const child = spawn(process.env.OFFERPLAN_APP, switchesFor(dataFolder));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  try {
    await expect.poll(() => said).toContain('was saved by a newer Offerplan');
  } finally {
    child.kill('SIGKILL');
  }
  expect(readFileSync(path, 'utf8')).toBe('{"version":2}');
});

test('a second launch brings the first to the front, and ends', async ({ app, dataFolder }) => {
  const window = await app.electron.browserWindow(app.page);
  await window.evaluate((first) => first.hide());
  const [status] = await once(
    spawn(process.env.OFFERPLAN_APP, switchesFor(dataFolder), { stdio: 'ignore' }),
    'exit',
  );
  expect(status).toBe(0);
  await expect.poll(() => window.evaluate((first) => first.isVisible())).toBe(true);
});

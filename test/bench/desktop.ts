// npx tsx test/bench/desktop.ts <folder> [search]
// Times the packaged app on a folder: listing, scrolling, and a batch of what `search` finds.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { launchApp } from '../desktop/support/app';
import prepare from '../desktop/support/prepare';

const [folder, search = 'S3-'] = process.argv.slice(2);
const FRAMES = 200;
/** About what a person takes to choose a folder after the launch. */
const CHOOSING_MS = 2000;

async function timeListing(app) {
  await app.page.waitForTimeout(CHOOSING_MS);
  const startedAt = performance.now();
  const seconds = () => ((performance.now() - startedAt) / 1000).toFixed(2);
  await app.openFolder(resolve(folder));
  const rows = Number(await app.page.getByRole('grid').getAttribute('aria-rowcount')) - 1;
  const listed = seconds();
  // The status filter is shown for as long as some rows are read and others are not.
  await app.page.waitForFunction(() => !/Reading…|Status: All/.test(document.body.textContent));
  console.log(`${rows} instances listed in ${listed} s, with every size in ${seconds()} s`);
}

async function timeScrolling({ page }) {
  const frames = await page.getByRole('grid').evaluate(async ({ parentElement }, count) => {
    const times = [];
    for (let frame = 0; frame < count; frame++) {
      const before = performance.now();
      parentElement.scrollTop += 120;
      await new Promise(requestAnimationFrame);
      times.push(performance.now() - before);
    }
    return times.sort((a, b) => a - b);
  }, FRAMES);
  const at = (share) => frames[Math.floor(share * FRAMES)].toFixed(0);
  console.log(`Scrolling: median frame ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
}

async function timeBatch(app) {
  const usage = () =>
    app.electron.evaluate(() => ({ ...process.resourceUsage(), now: performance.now() }));
  await app.page.getByRole('searchbox').fill(search);
  await app.solve(null);
  const before = await usage();
  let progress;
  do {
    await app.page.waitForTimeout(200);
    progress = (await app.call('queue.progress')).value;
  } while (progress.left > 0);
  const after = await usage();
  const spent = (key) => after[key] - before[key];
  const busy = (spent('userCPUTime') + spent('systemCPUTime')) / 1000 / spent('now');
  console.log(
    `${progress.done} runs in ${progress.seconds.toFixed(1)} s; the main process kept ` +
      `${busy.toFixed(2)} of ${availableParallelism()} cores busy, and peaked at ${Math.round(after.maxRSS / 1024)} MB`,
  );
}

const stopDisplay = await prepare();
const dataFolder = mkdtempSync(join(tmpdir(), 'offerplan-'));
const app = await launchApp(dataFolder);
try {
  for (const measure of [timeListing, timeScrolling, timeBatch]) await measure(app);
} finally {
  await app.close();
  stopDisplay();
  rmSync(dataFolder, { recursive: true, force: true });
}

// Times what a project stores: npx tsx test/bench/stored-data.ts [clients]
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bytesHeldBy } from '../../solver-worker/workspace/memory-cache';
import { generateInstance } from '../../solver-worker/generators/generate';
import { firstOfferOf } from '../../solver-worker/model/offers';
import { emptyPlan } from '../../solver-worker/model/plan';
import { compareData } from '../../solver-worker/projects/data-changes';
import { pastOf } from '../../solver-worker/projects/past';
import { contactsOf } from '../../solver-worker/projects/sent-contacts';
import { readSnapshot, snapshotId, writeSnapshot } from '../../solver-worker/projects/snapshot';

const clients = Number(process.argv[2] ?? 1_000_000);
const folder = mkdtempSync(join(tmpdir(), 'offerplan-'));
const file = join(folder, 'snapshot');

async function timed(label, work) {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  console.log(`  ${label}: ${((user + system) / 1e6).toFixed(1)} s of CPU`);
  return result;
}

for (const spec of [
  { family: 'uniform', clients, products: 15 },
  { family: 'campaign', clients, products: 175 },
]) {
  const instance = generateInstance(spec);
  console.log(`${spec.family}: ${clients} clients, ${instance.cost.length} offers`);
  const id = await timed('checksum', () => snapshotId(instance));
  await timed('write', () => writeSnapshot(file, instance));
  await timed('read and verify', () => readSnapshot(file, id));
  const megabytes = [statSync(file).size, bytesHeldBy(instance)].map((it) => Math.round(it / 1e6));
  console.log(`  ${megabytes[0]} MB on disk, ${megabytes[1]} MB in memory`);

  const plan = emptyPlan(instance);
  for (let client = 0; client < clients; client++) plan.offers[firstOfferOf(instance, client)] = 1;
  const sent = [await timed('mark an offer a client as sent', () => contactsOf(instance, plan, 0))];
  const needs = { dates: true, reach: Infinity };
  await timed('merge it into the history', () => pastOf({ instance, sent, startDay: 30, needs }));
  const months = { before: instance, after: instance, scenarios: [], sent, startDay: 30 };
  await timed('compare two months', () => compareData(months));
}
rmSync(folder, { recursive: true });

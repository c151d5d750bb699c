// The sample project's measured month. Its scores and sales are invented, but it is solved, sent and
// measured like any other.
import { join } from 'node:path';
import { makeFolder } from '../../files/make-folder';
import { writeLines } from '../../files/write-lines';
import { SENT, type Mailing } from '../../measuring/mailing';
import { dateText, dayOfDate } from '../../model/attribute';
import { Random } from '../../model/random';
import { textAt } from '../../model/text-column';
import { planOrder } from '../months/campaigns';
import { markSent } from '../months/sending';
import { LiveRun } from '../runs/live-run';
import type { Workspace } from '../workspace';
import { loadResults, mailingFor } from './measured-results';

const PATH = 'invented-month';
const NOTE = 'This month is invented: its scores and its sales were drawn at random.';
const CLIENTS = 12_000;
const SEGMENTS = ['family', 'senior', 'student'];
const CHANNELS = [
  { name: 'email', cost: 0.2, reach: 0.6 },
  { name: 'mail', cost: 2, reach: 1 },
];
/** `kept` is the share of its promise that an offer really adds. */
const PRODUCTS = [
  { name: 'Gold card', value: 120, kept: 0.7 },
  { name: 'Personal loan', value: 150, kept: 0.35 },
  { name: 'Savings account', value: 90, kept: 0.55 },
];
const BUDGET = 9000;
const CHANCE_ANYWAY = 0.01;
const MAILED = '2026-01-12';
const WINDOW_DAYS = 28;
const CONTROL_GROUP = { share: 0.2, seed: 1 };

const idOf = (client: number) => `M${10_001 + client}`;

/** Does nothing if the project has had that month before. */
export async function addInventedMonth(projectId: string, workspace: Workspace): Promise<void> {
  const { projects, runner, dataFolder } = workspace;
  const campaign = { projectId, path: PATH };
  if (projects.campaign(campaign).monthSince !== undefined) return;
  await writeScores(join(projects.get(projectId).folder, PATH));
  await projects.editCampaign(campaign, { name: 'Invented month', startDate: MAILED });
  const order = await planOrder(campaign, {}, workspace);
  await runner.run(order, 1, new LiveRun());
  const ref = { projectId, runId: order.id };
  await markSent(ref, { startDate: MAILED, controlGroup: CONTROL_GROUP }, workspace);

  // Beside the project's folder, in which it would be taken for a campaign's table.
  const file = join(dataFolder, 'invented-sales.csv');
  await writeSales(file, await mailingFor(ref, workspace));
  const { measurement, ...results } = await loadResults(
    { ...ref, files: [file], options: {} },
    workspace,
  );
  const notes = [NOTE, ...measurement.notes];
  await projects.editSent(ref, { results: { ...results, measurement: { ...measurement, notes } } });
}

async function writeScores(folder: string): Promise<void> {
  const random = new Random(1);
  const write = (name: string, header: string, rows: string[]) =>
    writeLines(join(folder, name), (writeLine) => [header, ...rows].forEach(writeLine));
  const clients = Array.from({ length: CLIENTS }, (_, client) => idOf(client));
  const offersTo = (id: string) => {
    const channels = CHANNELS.filter(({ name }) => name === 'mail' || random.fraction() < 0.4);
    return PRODUCTS.flatMap(({ name, value }) => {
      const chance = 0.25 * random.fraction() ** 3;
      return channels.map(({ name: channel, cost, reach }) =>
        [
          id,
          name,
          channel,
          (reach * chance).toFixed(4),
          cost,
          (reach * chance * value).toFixed(2),
        ].join(),
      );
    });
  };
  makeFolder(folder);
  const segmentOf = () => SEGMENTS[random.integer(0, SEGMENTS.length - 1)];
  await write(
    'clients.csv',
    'Client ID,Segment,Contact limit',
    clients.map((id) => `${id},${segmentOf()},1`),
  );
  await write(
    'offers.csv',
    'Client ID,Product,Channel,Probability,Cost,Expected return',
    clients.flatMap(offersTo),
  );
  await write('settings.csv', 'Setting,Value', [`Total budget,${BUDGET}`]);
}

function writeSales(file: string, { clientIds, group, offers }: Mailing): Promise<void> {
  const random = new Random(2);
  return writeLines(file, (writeLine) => {
    writeLine('Client ID,Product,Date,Amount');
    offers.client.forEach((client, offer) => {
      const offered = offers.product.names[offers.product.codes[offer]];
      for (const { name, value, kept } of PRODUCTS) {
        const isOffered = name === offered && group[client] === SENT;
        const added = isOffered ? (kept * (offers.returns?.[offer] ?? 0)) / value : 0;
        if (random.fraction() >= CHANCE_ANYWAY + added) continue;
        const date = dateText(dayOfDate(MAILED) + random.integer(0, WINDOW_DAYS - 1));
        const amount = (value * random.between(0.5, 1.5)).toFixed(2);
        writeLine([textAt(clientIds, client), name, date, amount].join());
      }
    });
  });
}

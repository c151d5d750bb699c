import { onTestFinished } from 'vitest';
import { campaigns } from '../../electron/api/sections/campaigns';
import { exporting } from '../../electron/api/sections/exporting';
import { history } from '../../electron/api/sections/history';
import { optOuts } from '../../electron/api/sections/opt-outs';
import { runs } from '../../electron/api/sections/runs';
import { sending } from '../../electron/api/sections/sending';
import { clientLabel } from '../../solver-worker/model/instance';
import { forEachOffer } from '../../solver-worker/model/offers';
import { startServices, until } from '../electron/support';
import { DATES, listsIn, MONTH_FILES, RULES } from '../support/months';
import { scratchFolder } from '../support/scratch-folder';

/** The window's operations on one project. Every dialog for a folder answers with a new one. */
export function windowOn(services, projectId) {
  onTestFinished(() => services.queue.stopAll().then(() => services.pool.close()));
  const dialogs = { chooseFolder: async () => scratchFolder() };
  const bind = (section) =>
    Object.fromEntries(
      Object.entries(section).map(([name, { schema, run }]) => [
        name,
        async (input) => run(schema.parse({ projectId, ...input }), { ...services, dialogs }),
      ]),
    );
  const sections = Object.entries({ campaigns, exporting, history, optOuts, runs, sending });
  const api = Object.fromEntries(sections.map(([name, section]) => [name, bind(section)]));
  const finished = async (runId) => {
    await until(() => services.queue.progress().left === 0);
    const [failed] = services.queue.list(projectId);
    if (failed) throw new Error(failed.problem);
    return api.runs.get({ runId });
  };
  return {
    ...{ ...api, services, projectId },
    solve: async (path) => finished(await api.campaigns.solve({ path })),
    whatIf: async (runId, scenario) => finished(await api.campaigns.whatIf({ runId, scenario })),
    next: async (file, date) => finished((await api.campaigns.planNext({ file, date })).runId),
    async send(runId, choices) {
      const outcome = await api.sending.send({ runId, ...choices });
      return { ...listsIn(outcome.folder), undo: outcome.undo };
    },
    change: (settings) => services.projects.changeSettings(projectId, settings),
  };
}

/** A project on the folder of the three months, with January solved under its rules. */
export async function solvedJanuary(files = {}) {
  const folder = scratchFolder({ ...MONTH_FILES, ...files });
  const services = startServices(scratchFolder());
  const app = windowOn(services, (await services.projects.create('Spring', folder)).id);
  await app.change({ rules: RULES });
  await app.campaigns.change({ path: 'january', date: DATES.january });
  return { app, folder, january: await app.solve('january') };
}

export async function clientsPlanned({ services, projectId }, runId) {
  const { instance, plan } = await services.runs.open({ projectId, runId });
  const clients = [];
  forEachOffer(instance, plan.offers, (_, client) => clients.push(clientLabel(instance, client)));
  return clients;
}

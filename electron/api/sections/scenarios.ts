import { z } from 'zod';
import { readScenarioFile, writeScenarioFile } from '../../../solver-worker/formats/scenario-file';
import { scenarioSchema } from '../../../solver-worker/model/scenario';
import { projectRefSchema } from '../../../solver-worker/workspace/storage/project';
import { chooseOutput, filtersFor } from '../choose-output';
import { operation } from '../operation';
import { ruleOperations } from './scenario-rules';

export const scenarios = {
  ...ruleOperations,
  list: operation(projectRefSchema, ({ projectId }, { projects }) => projects.scenarios(projectId)),
  save: operation(
    projectRefSchema.extend({ scenario: scenarioSchema, replacing: z.string().optional() }),
    ({ projectId, scenario, replacing }, { projects }) =>
      projects.saveScenario(projectId, scenario, replacing),
  ),
  remove: operation(
    projectRefSchema.extend({ name: z.string() }),
    ({ projectId, name }, { projects }) => projects.removeScenario(projectId, name),
  ),
  /** Adds the scenario to the project, under a number if its name is taken. Gives that name. */
  loadFile: operation(projectRefSchema, async ({ projectId }, { projects, dialogs }) => {
    const file = await dialogs.chooseFile('Load a scenario', filtersFor('json'));
    if (file === null) return null;
    const scenario = await readScenarioFile(file);
    const taken = new Set(projects.scenarios(projectId).map(({ name }) => name));
    let name = scenario.name;
    for (let copy = 2; taken.has(name); copy++) name = `${scenario.name} (${copy})`;
    await projects.saveScenario(projectId, { ...scenario, name });
    return name;
  }),
  saveFile: operation(scenarioSchema, async (scenario, services) => {
    const name = `${scenario.name}.json`;
    const file = await chooseOutput(services, 'Save the scenario', { name });
    if (file !== null) await writeScenarioFile(file, scenario);
    return file;
  }),
};

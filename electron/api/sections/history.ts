import { controlGroupSchema } from '../../../solver-worker/exports/control-group';
import { needsOf } from '../../../solver-worker/projects/past';
import {
  dateSchema,
  instanceRefSchema,
  projectRefSchema,
  runRefSchema,
} from '../../../solver-worker/workspace/storage/project';
import { operation } from '../operation';

export const history = {
  list: operation(projectRefSchema, ({ projectId }, { history }) => history.list(projectId)),
  proposal: operation(runRefSchema, (ref, { history }) => history.proposal(ref)),
  markSent: operation(
    runRefSchema.extend({ startDate: dateSchema, controlGroup: controlGroupSchema.nullable() }),
    ({ projectId, runId, ...sending }, { history }) =>
      history.markSent({ projectId, runId }, sending),
  ),
  unmark: operation(runRefSchema, (ref, { history }) => history.unmark(ref)),
  startDate: operation(instanceRefSchema, (ref, { history, projects }) => {
    const rules = projects.scenarios(ref.projectId).flatMap((scenario) => scenario.rules ?? []);
    const matters = history.list(ref.projectId).length > 0 || needsOf(rules).dates;
    return { date: history.startDate(ref), matters };
  }),
  setStartDate: operation(
    instanceRefSchema.extend({ startDate: dateSchema }),
    async ({ startDate, ...ref }, { projects, events }) => {
      await projects.editCampaign(ref, { startDate });
      events.changed('history.startDate');
    },
  ),
};

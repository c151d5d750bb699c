import { controlGroupSchema } from '../../../solver-worker/exports/control-group';
import { needsOf } from '../../../solver-worker/projects/past';
import { markSent } from '../../../solver-worker/workspace/months/sending';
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
    async ({ projectId, runId, ...sending }, services) =>
      (await markSent({ projectId, runId }, sending, services)).sent,
  ),
  unmark: operation(runRefSchema, (ref, { history }) => history.unmark(ref)),
  startDate: operation(instanceRefSchema, (ref, { history, projects }) => {
    const { rules: own, scenarios } = projects.file(ref.projectId);
    const rules = [own, ...scenarios].flatMap((scenario) => scenario?.rules ?? []);
    const matters = history.list(ref.projectId).length > 0 || needsOf(rules).dates;
    return { date: history.startDate(ref), matters };
  }),
  setStartDate: operation(
    instanceRefSchema.extend({ startDate: dateSchema }),
    ({ startDate, ...ref }, { projects }) => projects.editCampaign(ref, { startDate }),
  ),
};

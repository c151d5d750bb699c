import { basename } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../../solver-worker/files/atomic-write';
import { readOptionsSchema } from '../../../solver-worker/formats/read-options';
import { measureOptionsSchema } from '../../../solver-worker/measuring/measurement';
import { UserError } from '../../../solver-worker/model/errors';
import { solvedRun } from '../../../solver-worker/workspace/results/exported-run';
import {
  loadResults,
  outlookOf,
  previewResults,
  removeResults,
} from '../../../solver-worker/workspace/results/measured-results';
import { runRefSchema } from '../../../solver-worker/workspace/storage/project';
import { printOnePage } from '../../window/print-pdf';
import { chooseOutput } from '../choose-output';
import { noInput, operation } from '../operation';

const salesSchema = runRefSchema.extend({
  files: z.array(z.string().min(1)).min(1),
  options: measureOptionsSchema.extend(
    readOptionsSchema.pick({ decimal: true, dateOrder: true, encoding: true }).shape,
  ),
});

export const measuring = {
  chooseSales: operation(noInput, (_, { dialogs }) =>
    dialogs.chooseFile('Load a file of sales', []),
  ),
  preview: operation(salesSchema, previewResults),
  load: operation(salesSchema, loadResults),
  remove: operation(runRefSchema, removeResults),
  outlook: operation(runRefSchema, outlookOf),
  /** Gives the file, or null if the user chose none. */
  saveBrief: operation(runRefSchema, async (ref, services) => {
    const run = await solvedRun(ref, services);
    const file = await chooseOutput(services, 'Save the brief', {
      name: `${run.instanceName} brief.pdf`,
    });
    if (file === null) return null;
    const html = await services.tasks.job(`Exporting ${basename(file)}`, 'briefHtml', run);
    if (html === null) throw new UserError('This run has no plan, because its rules clash.');
    const pdf = await printOnePage(html);
    await writeAtomically(file, (write) => write(pdf));
    return file;
  }),
};

import type { Command } from 'commander';
import { UserError } from '../../model/errors';
import { addOptOuts } from '../../workspace/months/add-opt-outs';
import type { KeptList } from '../../workspace/storage/project';
import { examples, parseNames } from '../arguments';
import { addReadFlags, readOptionsOf, type ReadFlags } from '../read-flags';
import { plural, showCount } from '../terminal/figures';
import { printLine } from '../terminal/output';
import { wholeTable, type TextField } from '../terminal/text-table';
import { withProjectFile } from './project-file';

interface Flags extends ReadFlags {
  readonly allow?: string[];
  readonly remove?: string[];
  readonly json?: boolean;
}

const SHORT_ID = 8;

const FIELDS: TextField<KeptList & { foundIn: string | null }>[] = [
  { header: 'ID', words: true, text: ({ id }) => id.slice(0, SHORT_ID) },
  { header: 'List', words: true, text: ({ name }) => name },
  { header: 'Rows', text: ({ entries }) => showCount(entries) },
  {
    header: 'Added',
    words: true,
    text: ({ addedAt }) => new Date(addedAt).toISOString().slice(0, 10),
  },
  { header: 'Found in', words: true, text: ({ foundIn }) => foundIn ?? '' },
];

export function addedLine({
  name,
  entries,
  isNew,
  clients,
  notes,
}: Awaited<ReturnType<typeof addOptOuts>>) {
  if (!isNew) return `The project already holds ${name}.`;
  const effect =
    clients === null
      ? ''
      : ` It keeps out ${plural(clients, 'client')} whom the latest scores allow.`;
  const added = `Added ${name}, with ${plural(entries, 'row')}.${effect}`;
  return [added, ...notes.map((note) => `note: ${note}`)].join('\n');
}

export function addOptOutsCommand(project: Command): void {
  const command = project
    .command('opt-outs')
    .summary('add lists of opt-outs, or show those that the project holds')
    .description(
      'Lists add up, and hold for every later month. Only --allow and --remove take anyone off.',
    )
    .argument('<project>')
    .argument('[lists...]', 'files to add')
    .option('--allow <clients>', 'take these client IDs off the lists held so far', parseNames)
    .option('--remove <lists>', 'remove these lists, by ID or by name', parseNames)
    .option('--json', 'print the lists as JSON');
  addReadFlags(command)
    .addHelpText(
      'after',
      examples(
        'project opt-outs Spring.offerplan unsubscribes.csv',
        'project opt-outs Spring.offerplan --allow C1006',
      ),
    )
    .action(async (file: string, files: string[], flags: Flags) => {
      const { allow, remove = [], json } = flags;
      const readOptions = await readOptionsOf(flags);
      const write =
        files.length + remove.length > 0 || (allow ?? readOptions.answers) !== undefined;
      const lines: string[] = [];
      const held = await withProjectFile(file, { write }, async (workspace, projectId) => {
        const { optOuts } = workspace;
        for (const name of remove) {
          const list = listNamed(name, optOuts.list(projectId).lists);
          await optOuts.remove(projectId, list.id);
          lines.push(`Removed ${list.name}.`);
        }
        if (readOptions.answers) await optOuts.answer(projectId, readOptions.answers);
        for (const list of files) {
          lines.push(
            addedLine(await addOptOuts({ projectId, file: list, readOptions }, workspace)),
          );
        }
        if (allow) {
          await optOuts.allow(projectId, allow);
          lines.push(
            `Took ${plural(allow.length, 'client')} off the project's lists. A campaign's own files still hold for it.`,
          );
        }
        return optOuts.list(projectId);
      });
      for (const line of lines) console.error(line);
      if (json) return printLine(JSON.stringify(held));
      printLine(
        held.lists.length > 0 ? wholeTable(FIELDS, held.lists) : 'The project holds no opt-outs.',
      );
      if (held.allowed.length > 0)
        printLine(`Taken off: ${held.allowed.map(({ client }) => client).join(', ')}`);
    });
}

function listNamed(name: string, lists: KeptList[]): KeptList {
  const found = lists.filter(
    (it) => it.name === name || (name.length >= SHORT_ID && it.id.startsWith(name)),
  );
  if (found.length === 1) return found[0];
  const ids = found.map(({ id }) => id.slice(0, SHORT_ID)).join(', ');
  throw new UserError(
    found.length === 0
      ? `The project has no list "${name}". Without options, this command shows those that it has.`
      : `${found.length} lists are called "${name}". Name one by its ID: ${ids}.`,
  );
}

import type { Command } from 'commander';
import { examples } from '../arguments';
import { addNewCommand, addNextCommand, addSetCommand } from './months';
import { addOptOutsCommand } from './opt-outs';
import { addSendCommand } from './send';
import { addShowCommand } from './show';

const EXAMPLES = examples(
  'project new Spring.offerplan january --date 2027-01-11 --rules rules.csv',
  'solve Spring.offerplan',
  'project send Spring.offerplan --mailing-lists mail/january --control-group 10%',
  'project opt-outs Spring.offerplan unsubscribes.csv',
  'project next Spring.offerplan february --date 2027-02-08',
  'project send Spring.offerplan --mailing-lists mail/february',
);

export function addProjectCommands(program: Command): void {
  const project = program
    .command('project')
    .summary('run a project month by month: new scores, opt-outs, sending')
    .description(
      'A project file holds the rules, opt-outs, list settings and history that last from month to month. The app opens and saves the same files.',
    )
    .addHelpText('after', EXAMPLES);
  const commands = [
    addNewCommand,
    addNextCommand,
    addOptOutsCommand,
    addSendCommand,
    addSetCommand,
    addShowCommand,
  ];
  for (const addCommand of commands) addCommand(project);
}

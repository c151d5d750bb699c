#!/usr/bin/env node
import { Command } from 'commander';
import { description, version } from '../../package.json';
import { reportFailure } from './failure';

/** Each adds one command, with `program.command(…)`. Its action may throw a `UserError`. */
const COMMANDS: ((program: Command) => void)[] = [
  // One line for each command, in the order that the help lists them.
];

const program = new Command('offerplan')
  .description(description)
  .version(version)
  .showHelpAfterError('(add --help for the options and some examples)');
for (const addCommand of COMMANDS) addCommand(program);

program.parseAsync().catch(reportFailure);

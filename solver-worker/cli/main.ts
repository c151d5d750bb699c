#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { description, version } from '../../package.json';
import { examples } from './arguments';
import { addBenchCommand } from './bench';
import { addCheckCommand } from './check';
import { addConvertCommands } from './convert';
import { addExportModelCommand } from './export-model';
import { reportFailure } from './failure';
import { addGenerateCommand } from './generate';
import { addMeasureCommand } from './measure';
import { addPairsCommand } from './pairs';
import { addProjectCommands } from './project';
import { addSolveCommand } from './solve';
import { tolerateClosedPipes } from './terminal/output';

/** Each adds one command, with `program.command(…)`. Its action may throw a `UserError`. */
const COMMANDS: ((program: Command) => void)[] = [
  // One line for each command, in the order that the help lists them.
  addSolveCommand,
  addProjectCommands,
  addCheckCommand,
  addMeasureCommand,
  addBenchCommand,
  addConvertCommands,
  addGenerateCommand,
  addPairsCommand,
  addExportModelCommand,
];

const program = new Command('offerplan')
  .description(description)
  .version(version)
  .addHelpText('after', examples('solve samples --out results.xlsx', 'help solve'))
  .showHelpAfterError('(add --help for the options and some examples)');
for (const addCommand of COMMANDS) addCommand(program);

// Node 20 optimises so eagerly that compiling slows the solve of a small campaign.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=400000');
tolerateClosedPipes();
program.parseAsync().catch(reportFailure);

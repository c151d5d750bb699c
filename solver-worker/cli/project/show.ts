import type { Command } from 'commander';
import { writeScenarioFile } from '../../formats/scenario-file';
import { UserError } from '../../model/errors';
import { ruleSentence } from '../../model/rule-sentence';
import { listCampaigns, type Campaign } from '../../workspace/months/campaigns';
import { RULES_NAME } from '../../workspace/digest';
import { plural, showCount, showMoney } from '../terminal/figures';
import { printLine } from '../terminal/output';
import { wholeTable, type TextField } from '../terminal/text-table';
import { withProjectFile } from './project-file';
import { CHANGES } from './send';

function stateOf({ plan, sent }: Campaign): string {
  if (sent) return 'sent';
  if (!plan) return 'not solved';
  const changes = plan.changedSince.map((it) => CHANGES[it]).join(', ');
  return changes ? `out of date: ${changes} changed` : plan.status;
}

const FIELDS: TextField<Campaign>[] = [
  { header: 'Campaign', words: true, text: ({ name }) => name },
  { header: 'Date', words: true, text: ({ date }) => date ?? '-' },
  { header: 'Planned profit', text: ({ plan }) => showMoney(plan?.profit) },
  { header: 'Sent profit', text: ({ sent }) => showMoney(sent?.figures?.sent.profit) },
  { header: 'Clients sent', text: ({ sent }) => showCount(sent?.clients) },
  { header: 'Plan', words: true, text: stateOf },
];

export function addShowCommand(project: Command): void {
  project
    .command('show')
    .summary('show the months, the rules and the opt-outs of a project')
    .argument('<project>')
    .option(
      '--save-rules <file.json>',
      'write the rules as a scenario file, to edit for "set --rules"',
    )
    .option('--json', 'print it all as JSON')
    .action((file: string, { json, saveRules }: { json?: boolean; saveRules?: string }) =>
      withProjectFile(file, { write: false }, async (workspace, projectId) => {
        const campaigns = (await listCampaigns(projectId, workspace)).reverse();
        const settings = workspace.projects.settings(projectId);
        const { lists: optOuts } = workspace.optOuts.list(projectId);
        if (saveRules !== undefined) {
          if (!/\.json$/i.test(saveRules))
            throw new UserError('Expected a name that ends in .json for the rules.');
          await writeScenarioFile(saveRules, settings.rules ?? { name: RULES_NAME });
        }
        if (json) {
          const months = campaigns.map(({ name, date, plan, sent, whatIfs }) => ({
            ...{ name, date, whatIfs: whatIfs.length },
            plan: plan && {
              status: plan.status,
              profit: plan.profit,
              changedSince: plan.changedSince,
            },
            sent: sent && {
              offers: sent.offers,
              clients: sent.clients,
              clientsHeldOut: sent.clientsHeldOut,
              profit: sent.figures?.sent.profit ?? null,
            },
          }));
          return printLine(JSON.stringify({ campaigns: months, ...settings, optOuts }));
        }
        const { control } = settings.lists;
        const rules = (settings.rules?.rules ?? []).filter(({ off }) => !off);
        printLine(`${wholeTable(FIELDS, campaigns)}\n`);
        printLine(
          rules.length > 0 ? 'Rules:' : "No rules besides those in the campaign's own files.",
        );
        for (const rule of rules) printLine(`  ${rule.name}: ${ruleSentence(rule)}`);
        printLine(`Opt-outs: ${plural(optOuts.length, 'list')}`);
        printLine(
          `Control group: ${control ? `${control.kind}, ${Number((control.share * 100).toPrecision(6))}%` : 'none'}`,
        );
      }),
    );
}

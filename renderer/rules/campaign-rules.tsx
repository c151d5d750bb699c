import RuleRounded from '@mui/icons-material/RuleRounded';
import { Box, Button, Stack, Typography } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { askToSolve } from '../runs/solve-dialog';
import { countOf } from '../shared/format';
import { Panel } from '../shared/page';
import { useCampaign } from './campaign-queries';
import { listRules, unusedName } from './rule-set';
import { sentenceOf } from './wording';

const MOST_SHOWN = 8;
const MOST_SCENARIOS_SHOWN = 4;

/** For a campaign's page: its rules as sentences, and the ways into the rule editor. */
export function CampaignRules({ path }: { path: string }) {
  const projectId = useProject().id;
  const { data: campaign, error } = useCampaign(path);
  const { data: scenarios = [] } = useApi(api.scenarios.list, { projectId });
  const usual = useApi(api.queue.choices, { projectId, path }, { refetchOnMount: 'always' }).data
    ?.usualScenario;
  const inForce = campaign ? listRules({}, campaign).filter(({ isOn }) => isOn) : [];
  // The hurdle rate stands among the page's figures.
  const rules = inForce.filter(({ rule }) => rule.kind !== 'hurdle');
  const hidden = rules.length - MOST_SHOWN;
  const saved = scenarios.filter((scenario) => scenario.rules?.length).slice(-MOST_SCENARIOS_SHOWN);
  const name = unusedName(
    `Rules for ${instanceName(path)}`,
    scenarios.map((it) => it.name),
  );
  // The rules that it was last solved with are carried on, not begun again.
  const start = scenarios.find((it) => it.name === usual?.name);
  const edit = (
    <Button
      variant="outlined"
      startIcon={<RuleRounded />}
      onClick={() =>
        navigate({ page: 'scenario', path, start: start ?? { name }, replacing: start?.name })
      }
      sx={{ my: -0.5 }}
    >
      Add or change rules
    </Button>
  );
  return (
    <Panel title="Rules" actions={edit}>
      <Typography variant="body2" sx={{ color: 'text.secondary' }}>
        {campaign
          ? `The goal is the most ${campaign.goal}${rules.length > 0 ? ', under these rules:' : '.'}`
          : (error?.message ?? 'Reading the rules…')}
      </Typography>
      <Box
        component="ul"
        aria-label="Rules of the file"
        sx={{ m: 0, mt: 0.5, pl: 2.5, overflowWrap: 'anywhere', li: { py: 0.25 } }}
      >
        {rules.slice(0, hidden > 1 ? MOST_SHOWN : undefined).map(({ rule }, at) => (
          <li key={at}>{sentenceOf(rule)}</li>
        ))}
        {hidden > 1 && <li>And {countOf(hidden, 'more rule')}.</li>}
      </Box>
      {saved.map((scenario) => (
        <Stack
          key={scenario.name}
          direction="row"
          sx={{ alignItems: 'center', gap: 1, mt: 1, pt: 1, borderTop: 1, borderColor: 'divider' }}
        >
          <Typography noWrap sx={{ flex: 1 }}>
            <b>{scenario.name}</b>{' '}
            <Box component="span" sx={{ color: 'text.secondary' }}>
              is a scenario with {countOf(scenario.rules?.length ?? 0, 'rule')}:{' '}
              {scenario.rules?.map((rule) => rule.name).join(', ')}
            </Box>
          </Typography>
          <Button
            aria-label={`Edit ${scenario.name}`}
            onClick={() =>
              navigate({ page: 'scenario', path, start: scenario, replacing: scenario.name })
            }
          >
            Edit
          </Button>
          <Button
            aria-label={`Solve with ${scenario.name}`}
            onClick={() => askToSolve({ paths: [path], scenario })}
          >
            Solve with it…
          </Button>
        </Stack>
      ))}
    </Panel>
  );
}

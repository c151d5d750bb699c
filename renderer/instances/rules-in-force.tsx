import { Box, Button, Typography } from '@mui/material';
import { goalWords } from '../../solver-worker/model/objective';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { sentenceOf } from '../rules/wording';
import { countOf } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { Panel } from '../shared/page';
import { useSettings } from '../shared/project-settings';

const MOST_SHOWN = 8;

/** Every rule that a solve of the campaign keeps, whether the project or its own files state it. */
export function RulesInForce({ path }: { path: string }) {
  const settings = useSettings();
  const { data, error } = useApi(
    api.results.rules,
    { projectId: useProject().id, path, scenario: settings.data?.rules ?? null },
    { enabled: settings.isSuccess, refetchOnMount: 'always' },
  );
  const rules = (data?.records ?? []).filter((rule) => !('off' in rule && rule.off));
  const hidden = rules.length - MOST_SHOWN;
  const edit = (
    <Button size="small" sx={{ my: -0.5 }} onClick={() => navigate({ page: 'rules', path })}>
      Change the rules
    </Button>
  );
  return (
    <Panel title="Rules" actions={edit}>
      <Typography sx={{ color: error ? 'error.main' : undefined }}>
        {error?.message ??
          (data &&
            `The goal is the ${goalWords(data.goal)}${rules.length > 0 ? ', under these rules:' : '. There are no rules yet.'}`)}
      </Typography>
      <Box
        component="ul"
        aria-label="Rules in force"
        sx={{
          m: 0,
          mt: 0.5,
          pl: 2.5,
          typography: 'body2',
          overflowWrap: 'anywhere',
          li: { py: 0.25 },
        }}
      >
        {rules.slice(0, hidden > 1 ? MOST_SHOWN : undefined).map((rule, at) => (
          <li key={at}>{sentenceOf(rule)}</li>
        ))}
        {hidden > 1 && <li>And {countOf(hidden, 'more rule')}.</li>}
      </Box>
    </Panel>
  );
}

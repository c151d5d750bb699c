import { Alert, AlertTitle, Box, Button, Stack, Typography } from '@mui/material';
import type { ReactNode } from 'react';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { navigate } from '../shared/navigation';
import { showRun } from '../runs/use-solve';
import { Badge } from '../shared/badge';
import { countOf, formatList } from '../shared/format';
import { Panel, SCROLLING_COLUMN } from '../shared/page';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { Term } from '../shared/term';
import { Footnote } from './captioned';
import { Notes } from '../shared/notes';
import { useRunRef, type FinishedRun } from './run-ref';

type Clash = Answer<typeof api.results.clash>;

const LONGER_BY = 5;
const MOST_RULES_SHOWN = 30;

export function ImpossibleResult({ run }: { run: FinishedRun }) {
  const ref = useRunRef(run);
  const [patience, setPatience] = useRemembered(`${run.id} patience`, 1);
  const query = useApi(api.results.clash, { ...ref, patience }, { gcTime: Infinity });
  const isWhatIf = run.role === 'what-if';
  const edit = () =>
    navigate(isWhatIf ? { page: 'what-if', runId: run.id } : { page: 'rules', path: run.path });
  const editButton = (
    <Button color="inherit" onClick={edit} sx={{ whiteSpace: 'nowrap' }}>
      {isWhatIf ? 'Change the what-if' : 'Change the rules'}
    </Button>
  );
  const longer = (
    <Button sx={{ my: -1 }} onClick={() => setPatience(LONGER_BY * patience)}>
      Search for longer
    </Button>
  );
  return (
    <Loaded
      query={query}
      label="No plan is possible. Looking for the rules that clash…"
      errorTitle="No plan is possible, and the clash was not found"
    >
      {(clash) => (
        <Stack role="region" aria-label="Why there is no plan" tabIndex={0} sx={SCROLLING_COLUMN}>
          <Alert role="status" severity="warning" action={editButton}>
            <AlertTitle sx={{ mb: 0.25, fontWeight: 600 }}>
              No plan can follow all these rules
            </AlertTitle>
            {clash.sentences.map((sentence) => (
              <div key={sentence}>{sentence}</div>
            ))}
          </Alert>
          <Mends run={run} mends={clash.mends} longer={clash.irreducible && longer} />
          <ClashingRules clash={clash} longer={longer} />
          <Notes notes={clash.notes} />
        </Stack>
      )}
    </Loaded>
  );
}

function Item({
  title,
  action,
  children,
}: {
  title: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}) {
  return (
    <Stack
      component="li"
      direction="row"
      sx={{
        alignItems: 'center',
        gap: 2,
        py: 1,
        borderTop: 1,
        borderColor: 'divider',
        overflowWrap: 'anywhere',
      }}
    >
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography sx={{ fontWeight: 500 }}>{title}</Typography>
        <Typography variant="body2" sx={{ color: 'text.secondary' }}>
          {children}
        </Typography>
      </Box>
      {action}
    </Stack>
  );
}

function ClashingRules({
  clash: { rules, irreducible, advice },
  longer,
}: {
  clash: Clash;
  longer: ReactNode;
}) {
  const unlisted = rules.length - MOST_RULES_SHOWN;
  return (
    <Panel title={<Term name="clash">The rules that clash</Term>} actions={!irreducible && longer}>
      <Box component="ul" aria-label="Rules that clash" sx={{ m: 0, p: 0 }}>
        {rules.slice(0, MOST_RULES_SHOWN).map(({ name, sentence, groups }) => (
          <Item key={name} title={name}>
            {sentence} {groups.length > 0 && <b>At fault: {formatList(groups)}.</b>}
          </Item>
        ))}
      </Box>
      <Footnote>
        {unlisted > 0 && `And ${countOf(unlisted, 'more rule')}. `}
        {advice}
      </Footnote>
    </Panel>
  );
}

function Mends({
  run,
  mends,
  longer,
}: {
  run: FinishedRun;
  mends: Clash['mends'];
  longer: ReactNode;
}) {
  const { projectId } = useRunRef(run);
  const attempt = useAction(async (mend: Clash['mends'][number]) => {
    const scenario = { ...mend.scenario, name: mend.sentence.replace(/\.$/, '') };
    await showRun(
      await api.campaigns.whatIf({ projectId, runId: run.id, scenario, options: run.options }),
    );
  });
  const isSettled = mends.length > 0 && mends[0].smallest;
  return (
    <Panel title="What would mend it" actions={!isSettled && longer}>
      <Box component="ul" aria-label="Changes that mend it" sx={{ m: 0, p: 0 }}>
        {mends.map((mend, index) => (
          <Item
            key={mend.sentence}
            title={
              <>
                {mend.sentence}{' '}
                {index === 0 && (
                  <Badge tone="info">
                    {isSettled ? 'Smallest change' : 'Smallest found so far'}
                  </Badge>
                )}
              </>
            }
            action={
              <Button
                variant={index === 0 ? 'contained' : 'outlined'}
                aria-label={`Try this change: ${mend.sentence}`}
                onClick={() => attempt.busy || attempt.run(mend)}
              >
                Try this change
              </Button>
            }
          >
            {mend.misses.map(({ sentence }) => sentence).join(' ')}
          </Item>
        ))}
      </Box>
      <Footnote>
        {mends.length === 0
          ? 'The search ended before it found a change that is enough.'
          : `${mends.length > 1 ? 'Each is enough by itself. ' : ''}Trying solves it as a what-if, which you can then keep.`}
      </Footnote>
    </Panel>
  );
}

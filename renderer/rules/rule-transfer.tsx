// Rules out to a workbook, and in from a workbook or from another campaign.
import {
  Alert,
  Autocomplete,
  Box,
  Button,
  Checkbox,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  FormControlLabel,
  Stack,
  TextField,
  Typography,
} from '@mui/material';
import { useState, type ReactNode } from 'react';
import type { Rule } from '../../solver-worker/model/rule';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { instanceName } from '../instances/instance-name';
import type { Draft } from '../scenarios/draft';
import { ScenarioChanges } from '../scenarios/scenario-changes';
import { Badge } from '../shared/badge';
import { Choice } from '../shared/choice';
import { CheckField, type Bound } from '../shared/fields';
import { countOf } from '../shared/format';
import { MenuButton } from '../shared/menu-button';
import { notify } from '../shared/notify';
import { matchesSearch } from '../shared/table/filters';
import { useCampaign, type Campaign } from './campaign-queries';
import { RuleReach } from './rule-item';
import {
  listRules,
  putRule,
  sameName,
  saysTheSame,
  switchRule,
  type RuleChanges,
} from './rule-set';
import { hasSameSettings, scenarioBookOf, withSettings } from './scenario-book';
import { sentenceOf } from './wording';

const MOST_SOURCES_LISTED = 100;
/** Each of these is checked against the campaign. The rest are, once they are in the list. */
const MOST_CHECKED = 20;

interface TransferProps extends Bound<Draft> {
  readonly campaign: Campaign;
}

type Loaded = NonNullable<Answer<typeof api.scenarios.loadRules>>;

export function RuleTransfer(props: TransferProps) {
  const { projectId, path } = props.campaign;
  const [source, setSource] = useState<Loaded | 'elsewhere' | null>(null);
  const load = useAction(async () => setSource(await api.scenarios.loadRules({ projectId, path })));
  const save = useAction(async () => {
    const book = scenarioBookOf(props.value, props.campaign);
    if (!book) return notify.failure(new Error('Mend the fields that are marked in red first.'));
    announceSaved(await api.scenarios.saveRules({ projectId, path, ...book }));
  });
  const actions = [
    { label: 'Copy rules from elsewhere…', run: () => setSource('elsewhere') },
    { label: 'Load rules from a workbook…', run: load.run },
    { label: 'Save the rules as a workbook…', run: save.run },
  ];
  const dialog = { ...props, onClose: () => setSource(null) };
  return (
    <>
      <MenuButton label="Copy, load or save rules" actions={actions} />
      {source === 'elsewhere' && <CopyRulesDialog {...dialog} />}
      {source && source !== 'elsewhere' && (
        <TakeRulesDialog
          {...dialog}
          title={`Rules in ${source.name}`}
          rules={source.rules}
          settings={source.settings}
        >
          {source.notes.length > 0 && <Alert severity="info">{source.notes.join(' ')}</Alert>}
        </TakeRulesDialog>
      )}
    </>
  );
}

interface Source {
  readonly kind: 'Project' | 'What-ifs' | 'Campaigns';
  readonly key: string;
  readonly label: string;
}

function CopyRulesDialog(props: TransferProps & { onClose: () => void }) {
  const [projectId, setProjectId] = useState(props.campaign.projectId);
  const [source, setSource] = useState<Source | null>(null);
  const { data: projects = [] } = useApi(api.projects.list, undefined);
  const { data: scenarios = [] } = useApi(api.scenarios.list, { projectId });
  const { data: listing } = useApi(api.instances.list, { projectId });
  const other = useCampaign(source?.kind === 'Campaigns' ? source.key : undefined, projectId);
  const { data: settings } = useApi(api.projects.settings, { projectId });
  const ofProject = projectId === props.campaign.projectId ? undefined : settings?.rules?.rules;
  const sources = [
    ...(ofProject?.length
      ? [{ kind: 'Project', key: '', label: 'The project’s rules' } as const]
      : []),
    ...scenarios
      .filter(({ rules }) => rules?.length)
      .map(({ name }): Source => ({ kind: 'What-ifs', key: name, label: name })),
    ...(listing?.rows ?? [])
      .filter(({ problem }) => !problem)
      .map(({ path }): Source => ({ kind: 'Campaigns', key: path, label: instanceName(path) })),
  ];
  const rules =
    source?.kind === 'Project'
      ? ofProject
      : source?.kind === 'What-ifs'
        ? scenarios.find(({ name }) => name === source.key)?.rules
        : other.data?.rules;
  return (
    <TakeRulesDialog {...props} title="Copy rules from elsewhere" rules={rules}>
      <Box sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 1.5, pt: 1 }}>
        <Choice
          label="Project"
          options={projects.map(({ id, name }) => [id, name])}
          value={projectId}
          onChange={(id) => (setProjectId(id), setSource(null))}
        />
        <Autocomplete
          autoHighlight
          options={sources}
          groupBy={({ kind }) => kind}
          getOptionKey={({ kind, key }) => kind + key}
          isOptionEqualToValue={(one, it) => one.kind === it.kind && one.key === it.key}
          filterOptions={(all, { inputValue }) =>
            all
              .filter(({ label }) => matchesSearch(label, inputValue))
              .slice(0, MOST_SOURCES_LISTED)
          }
          value={source}
          onChange={(_, next) => setSource(next)}
          renderInput={(params) => <TextField {...params} label="Copy from" />}
        />
      </Box>
      {other.error && <Alert severity="error">{other.error.message}</Alert>}
      {other.isLoading && <Typography role="status">Reading the campaign…</Typography>}
    </TakeRulesDialog>
  );
}

interface TakeRulesProps extends TransferProps {
  readonly title: string;
  /** Undefined until their source is chosen and read. */
  readonly rules?: readonly Rule[];
  /** The rest of a scenario, which takes the place of the draft's. */
  readonly settings?: Scenario | null;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Shows what each rule would add or replace, before anything changes. */
function TakeRulesDialog({
  title,
  rules,
  settings,
  campaign,
  value,
  onChange,
  onClose,
  children,
}: TakeRulesProps) {
  const [leftOut, setLeftOut] = useState<Rule[]>([]);
  const [switchesOthersOff, setSwitchesOthersOff] = useState(false);
  const [wantsSettings, setWantsSettings] = useState(true);
  const hasSettings = settings && !hasSameSettings(value, settings, campaign);
  const takesSettings = hasSettings && wantsSettings;
  const present = listRules(value, campaign);
  const namesake = (rule: Rule) => present.find((it) => sameName(it.rule.name, rule.name));
  const differing = (rules ?? []).filter((rule) => {
    const known = namesake(rule);
    return !known || known.rule.builtIn || !saysTheSame({ ...known.rule, off: !known.isOn }, rule);
  });
  const taken = differing.filter((rule) => !leftOut.includes(rule));
  const others = present.filter(
    ({ rule, isOn }) =>
      isOn && !rule.builtIn && rules?.every(({ name }) => !sameName(name, rule.name)),
  );
  const take = () => {
    let changes: RuleChanges = value;
    for (const rule of taken) changes = putRule(changes, campaign, rule);
    for (const other of switchesOthersOff ? others : [])
      changes = switchRule(changes, campaign, other, false);
    const ruled = { ...value, ...changes };
    onChange(takesSettings ? withSettings(ruled, settings, campaign) : ruled);
    onClose();
  };
  const same = (rules?.length ?? 0) - differing.length;
  return (
    <Dialog open fullWidth maxWidth="md" onClose={onClose}>
      <DialogTitle sx={{ pb: 1, overflowWrap: 'anywhere' }}>{title}</DialogTitle>
      <DialogContent sx={{ display: 'flex', flexDirection: 'column', gap: 1.5, minHeight: 200 }}>
        {children}
        {differing.map((rule, at) => (
          <FormControlLabel
            key={rule.name}
            sx={{ mr: 0, overflowWrap: 'anywhere' }}
            control={
              <Checkbox
                checked={!leftOut.includes(rule)}
                onChange={(_, checked) =>
                  setLeftOut(checked ? leftOut.filter((it) => it !== rule) : [...leftOut, rule])
                }
              />
            }
            label={
              <>
                {sentenceOf(rule)}
                <Stack
                  component="span"
                  direction="row"
                  sx={{
                    flexWrap: 'wrap',
                    alignItems: 'center',
                    columnGap: 1,
                    typography: 'body2',
                    color: 'text.secondary',
                  }}
                >
                  <b>{rule.name}</b>
                  {namesake(rule) ? (
                    <Badge tone="warning">Replaces yours</Badge>
                  ) : (
                    <Badge tone="info">New</Badge>
                  )}
                  {rule.off && <Badge tone="neutral">Switched off</Badge>}
                  {at < MOST_CHECKED && <RuleReach campaign={campaign} rule={rule} />}
                </Stack>
              </>
            }
          />
        ))}
        {rules && (same > 0 || rules.length === 0) && (
          <Typography sx={{ color: 'text.secondary' }}>
            {same > 0
              ? `${countOf(same, 'rule')} of it ${same === 1 ? 'is' : 'are'} here already.`
              : 'It has no rules.'}
          </Typography>
        )}
        {hasSettings && (
          <Box sx={{ mt: 1 }}>
            <CheckField
              label="Take its goal, limits and other settings, in place of yours"
              value={wantsSettings}
              onChange={setWantsSettings}
            />
            <Box sx={{ ml: 4 }}>
              <ScenarioChanges scenario={settings} />
            </Box>
          </Box>
        )}
        {others.length > 0 && (
          <Box sx={{ mt: 1 }}>
            <CheckField
              label={`Switch off the ${countOf(others.length, 'rule')} that it lacks`}
              hint={others
                .slice(0, MOST_CHECKED)
                .map(({ rule }) => rule.name)
                .join(', ')}
              value={switchesOthersOff}
              onChange={setSwitchesOthersOff}
            />
          </Box>
        )}
      </DialogContent>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          variant="contained"
          disabled={taken.length === 0 && !switchesOthersOff && !takesSettings}
          onClick={take}
        >
          {taken.length > 0 ? `Take ${countOf(taken.length, 'rule')}` : 'Apply'}
        </Button>
      </DialogActions>
    </Dialog>
  );
}

import AddRounded from '@mui/icons-material/AddRounded';
import { Alert, Box, Button, Pagination, Stack, TextField, Typography } from '@mui/material';
import { useState, type ReactNode } from 'react';
import { goalMeasure, goalWords } from '../../solver-worker/model/objective';
import type { Rule } from '../../solver-worker/model/rule';
import { Choice } from '../shared/choice';
import type { Bound } from '../shared/fields';
import { Panel } from '../shared/page';
import { useRemembered } from '../shared/store';
import { matchesSearch } from '../shared/table/filters';
import type { Campaign } from './campaign-queries';
import { RuleDialog, type RuleEdit } from './rule-dialog';
import { ruleDraftOf, type RuleDraft } from './rule-draft';
import { RuleItem } from './rule-item';
import {
  forgetRule,
  listRules,
  putRule,
  sameName,
  switchRule,
  unusedName,
  type ListedRule,
  type RuleChanges,
} from './rule-set';
import { TemplateDialog } from './template-dialog';
import { capitalised, moveWords, sentenceOf } from './wording';

/** Each rule in sight costs a pass over the offers, and a campaign may have thousands. */
const RULES_PER_PAGE = 20;

const NONE: readonly RuleEdit[] = [];

/** What an edit is of: a rule that exists, or else the name of a new one. */
const subjectOf = ({ start, replacing }: RuleEdit) => replacing ?? start.name;

interface RulesPanelProps extends Bound<RuleChanges> {
  readonly campaign: Campaign;
  /** Stands last among its buttons. */
  readonly menu: ReactNode;
}

/** The rule editor: a campaign's rules as sentences, under a scenario's changes. */
export function RulesPanel(props: RulesPanelProps) {
  const { campaign, value: changes, onChange } = props;
  const [edit, setEdit] = useState<RuleEdit | 'template' | null>(null);
  const [unfinished, setUnfinished] = useRemembered<readonly RuleEdit[]>(
    `${campaign.projectId} unfinished rules`,
    NONE,
  );
  const [search, setSearch] = useState('');
  const [page, setPage] = useState(1);
  const all = listRules(changes, campaign);
  const names = all.map(({ rule }) => rule.name);
  const isLong = all.length > RULES_PER_PAGE;
  const found = all.filter(
    ({ rule }) => !isLong || !search || matchesSearch(`${rule.name} ${sentenceOf(rule)}`, search),
  );
  const pages = Math.ceil(found.length / RULES_PER_PAGE);
  const first = (Math.min(page, pages) - 1) * RULES_PER_PAGE;
  const goal = changes.goal ?? campaign.goal;

  const drop = (done: RuleEdit) => setUnfinished(unfinished.filter((it) => it !== done));
  const open = (next: RuleEdit) =>
    setEdit(unfinished.find((it) => subjectOf(it) === subjectOf(next)) ?? next);
  const close = (closed: RuleEdit, draft?: RuleDraft) => {
    const others = unfinished.filter((it) => it !== closed);
    const isWorthKeeping = draft && (draft !== closed.start || unfinished.includes(closed));
    setUnfinished(isWorthKeeping ? [...others, { ...closed, start: draft }] : others);
    setEdit(null);
  };
  const startNew = (draft: RuleDraft, newGoal?: string) =>
    open({ start: { ...draft, name: draft.name && unusedName(draft.name, names) }, newGoal });
  const save = (rule: Rule, replacing?: string, newGoal?: string) => {
    const before = all.find((listed) => listed.rule.name === replacing)?.rule;
    // A limit that is typed anew is meant as it stands, so earlier moves of it lapse.
    const keepsLimit =
      before?.kind === 'limit' &&
      rule.kind === 'limit' &&
      before.name === rule.name &&
      before.min === rule.min &&
      before.max === rule.max;
    onChange({
      ...putRule(changes, campaign, rule, replacing),
      ...(keepsLimit && { limits: changes.limits }),
      ...(newGoal && { goal: newGoal }),
    });
    if (replacing !== undefined) return;
    setSearch('');
    setPage(
      Math.ceil((all.filter(({ origin }) => origin === 'added').length + 1) / RULES_PER_PAGE),
    );
  };
  const itemOf = (listed: ListedRule) => {
    const { rule, origin } = listed;
    const moves = (changes.limits ?? [])
      .filter((move) => sameName(move.rule, rule.name))
      .map((move) => ({
        label: moveWords(move),
        run: () => onChange({ ...changes, limits: changes.limits?.filter((it) => it !== move) }),
      }));
    const onSwitch = (isOn: boolean) => onChange(switchRule(changes, campaign, listed, isOn));
    if (rule.builtIn) return { moves, onSwitch, actions: [] };
    const draft = () => ruleDraftOf(rule, campaign);
    const onEdit = (part = {}) => open({ start: { ...draft(), ...part }, replacing: rule.name });
    const softness =
      rule.kind !== 'limit'
        ? []
        : rule.penalty === undefined
          ? { label: 'Make soft…', run: () => onEdit({ isSoft: true }) }
          : { label: 'Make hard', run: () => save({ ...rule, penalty: undefined }, rule.name) };
    const forget = () => onChange(forgetRule(changes, rule.name));
    const actions = [
      softness,
      { label: 'Duplicate…', run: () => startNew(draft()) },
      origin === 'file'
        ? []
        : { label: origin === 'added' ? 'Remove' : 'Use the file’s rule', run: forget },
    ];
    return { moves, onSwitch, actions: actions.flat(), onEdit: () => onEdit() };
  };

  const actions = (
    <>
      {isLong && (
        <TextField
          label="Find a rule"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          sx={{ width: 170 }}
        />
      )}
      <Choice
        label="Goal"
        options={goalsOf(campaign, goal).map((it) => [it, capitalised(goalWords(it))])}
        value={goal}
        onChange={(next) =>
          onChange({ ...changes, goal: next === campaign.goal ? undefined : next })
        }
        sx={{ width: 180 }}
      />
      <Button variant="contained" startIcon={<AddRounded />} onClick={() => setEdit('template')}>
        Add a rule…
      </Button>
      {props.menu}
    </>
  );
  return (
    <Panel title="Rules" actions={actions} sx={{ pb: 1 }}>
      <StrayChanges names={[...names, ...campaign.builtIn.map(({ name }) => name)]} {...props} />
      {unfinished.map(
        (each, at) =>
          each !== edit && (
            <Alert
              key={at}
              severity="info"
              sx={{ mb: 1.5 }}
              action={
                <>
                  <Button color="inherit" size="small" onClick={() => setEdit(each)}>
                    Continue
                  </Button>
                  <Button color="inherit" size="small" onClick={() => drop(each)}>
                    Discard
                  </Button>
                </>
              }
            >
              {each.replacing === undefined ? 'The new rule' : 'Your change to'}
              {subjectOf(each) && ` “${subjectOf(each)}”`} is not finished, so it does not apply
              yet.
            </Alert>
          ),
      )}
      {found.length === 0 && (
        <Typography sx={{ color: 'text.secondary', pb: 1 }}>
          {all.length > 0
            ? 'No rule matches.'
            : 'No rule yet: every offer that pays is made. Add a total budget, a contact policy or any other limit.'}
        </Typography>
      )}
      <Box
        component="ul"
        aria-label="Rules"
        sx={{ m: 0, p: 0, li: { borderTop: 1, borderColor: 'divider' } }}
      >
        {found.slice(first, first + RULES_PER_PAGE).map((listed) => (
          <RuleItem
            key={`${listed.rule.builtIn} ${listed.rule.name}`}
            campaign={campaign}
            listed={listed}
            {...itemOf(listed)}
          />
        ))}
      </Box>
      {pages > 1 && (
        <Stack sx={{ alignItems: 'end', py: 0.5 }}>
          <Pagination
            aria-label="More rules"
            size="small"
            count={pages}
            page={Math.min(page, pages)}
            onChange={(_, next) => setPage(next)}
          />
        </Stack>
      )}
      {edit === 'template' && (
        <TemplateDialog
          campaign={campaign}
          onChoose={(it) => startNew(it.draft, it.goal)}
          onClose={() => setEdit(null)}
        />
      )}
      {edit && edit !== 'template' && (
        <RuleDialog
          {...edit}
          campaign={campaign}
          goal={goalMeasure(edit.newGoal ?? goal)}
          takenNames={names}
          onSave={(rule) => {
            save(rule, edit.replacing, edit.newGoal);
            close(edit);
          }}
          onClose={(draft) => close(edit, draft)}
        />
      )}
    </Panel>
  );
}

/** Few would ask for the least of what they earn, so those goals are left to the tables. */
function goalsOf({ goals }: Campaign, current: string): string[] {
  const costs = goals.filter((it) => !['profit', 'return', 'responses'].includes(it));
  const most = goals.filter((it) => it !== 'spend');
  return [...new Set([...most, ...costs.map((it) => `least ${it}`), current])];
}

/** Changes to rules that this campaign lacks stay in sight, since a solve would refuse them. */
function StrayChanges({ names, value: changes, onChange }: RulesPanelProps & { names: string[] }) {
  const mentioned = [
    ...(changes.switchOff ?? []),
    ...(changes.limits ?? []).map(({ rule }) => rule),
  ];
  const strays = [...new Set(mentioned)].filter((it) => !names.some((name) => sameName(name, it)));
  if (strays.length === 0) return null;
  const drop = (
    <Button
      color="inherit"
      size="small"
      onClick={() => onChange(strays.reduce(forgetRule, changes))}
    >
      Drop these changes
    </Button>
  );
  return (
    <Alert severity="warning" action={drop} sx={{ mb: 1.5 }}>
      These changes are to rules that this campaign lacks: {strays.join(', ')}.
    </Alert>
  );
}

import {
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
  TextField,
  Typography,
} from '@mui/material';
import { useEffect, useRef, useState, type SyntheticEvent } from 'react';
import type { Misfit } from '../../solver-worker/analysis/rule-reach';
import { goalWords } from '../../solver-worker/model/objective';
import type { Rule } from '../../solver-worker/model/rule';
import { useReach, type Campaign } from './campaign-queries';
import { filterOf } from './filter-draft';
import { isOneNumber, readRuleDraft, type Faults, type RuleDraft } from './rule-draft';
import { LimitFields, OneNumberField, SequenceFields } from './rule-fields';
import { sameName } from './rule-set';
import { capitalised, reachWords, sentenceOf } from './wording';

export interface RuleEdit {
  readonly start: RuleDraft;
  /** The name of the rule that this is an edit of. */
  readonly replacing?: string;
  /** The goal that a template sets along with its rule. */
  readonly newGoal?: string;
}

interface RuleDialogProps extends RuleEdit {
  readonly campaign: Campaign;
  readonly goal: string;
  readonly takenNames: readonly string[];
  readonly onSave: (rule: Rule) => void;
  /** Escape hands over what was typed, so that it is not lost. Cancel does not. */
  readonly onClose: (unfinished?: RuleDraft) => void;
}

export function RuleDialog(props: RuleDialogProps) {
  const { campaign, goal, start, replacing, newGoal, takenNames, onClose } = props;
  const [draft, setDraft] = useState(start);
  const [triedToSave, setTriedToSave] = useState(false);
  const [isBrief, setBrief] = useState(isOneNumber(start));
  const form = useRef<HTMLFormElement>(null);
  const focus = (selector: string) =>
    requestAnimationFrame(() => form.current?.querySelector<HTMLElement>(selector)?.focus());
  useEffect(() => void focus(firstToFill(start)), [start]);

  const { rule, faults } = readRuleDraft(draft, campaign);
  if (takenNames.some((name) => name !== replacing && sameName(name, draft.name))) {
    faults.name = 'Another rule has this name.';
  }
  const answer = useReach(campaign, rule, 'typing');
  const misfit = answer.isPlaceholderData ? null : answer.data?.misfit;
  const shownFaults = {
    ...(misfit && placed(misfit, draft, campaign)),
    ...(triedToSave ? faults : typedFaults(faults, draft)),
  };
  const isWhole = Object.keys(faults).every((field) => field === 'name');

  const save = async (event: SyntheticEvent) => {
    event.preventDefault();
    setTriedToSave(true);
    const isSound = Object.keys(faults).length === 0;
    const checked =
      isSound && answer.isFetching ? await answer.refetch({ cancelRefetch: false }) : answer;
    if (isSound && !checked.data?.misfit) props.onSave(rule);
    else if (isBrief && faults.name) setBrief(false);
    else focus('[aria-invalid=true]');
  };
  const Fields = isBrief ? OneNumberField : draft.kind === 'limit' ? LimitFields : SequenceFields;
  const isFromFile = campaign.rules.some(({ name }) => sameName(name, replacing ?? ''));
  const status = misfit
    ? capitalised(misfit.cause)
    : (answer.error?.message ??
      (answer.data?.reach ? `${reachWords(answer.data.reach)}.` : 'Counting…'));
  return (
    <Dialog
      open
      fullWidth
      maxWidth={isBrief ? 'sm' : 'md'}
      onClose={(_, reason) => reason === 'escapeKeyDown' && onClose(draft)}
    >
      <Stack component="form" ref={form} onSubmit={save} sx={{ minHeight: 0 }}>
        <DialogTitle sx={{ pb: 1 }}>
          {isBrief ? draft.name : replacing === undefined ? 'New rule' : 'Edit rule'}
        </DialogTitle>
        <Box
          role="status"
          sx={{
            mx: 3,
            px: 2,
            py: 1.25,
            borderRadius: 1,
            bgcolor: 'action.selected',
            overflowWrap: 'anywhere',
          }}
        >
          <Typography
            sx={{
              fontSize: 16,
              fontWeight: 500,
              color: isWhole ? 'text.primary' : 'text.secondary',
            }}
          >
            {sentenceSoFar(rule, draft)}
            {newGoal && ` The goal becomes the ${goalWords(newGoal)}.`}
          </Typography>
          <Typography
            variant="body2"
            sx={{ color: misfit ? 'error.main' : 'text.secondary', mt: 0.25 }}
          >
            {status}
          </Typography>
        </Box>
        <DialogContent sx={{ display: 'flex', flexDirection: 'column', gap: 2.25, pb: 0.5 }}>
          {!isBrief && (
            <TextField
              name="name"
              label="Rule name"
              disabled={isFromFile}
              value={draft.name}
              onChange={({ target }) => setDraft({ ...draft, name: target.value })}
              error={!!shownFaults.name}
              helperText={shownFaults.name}
            />
          )}
          <Fields
            campaign={campaign}
            goal={goal}
            draft={draft}
            faults={shownFaults}
            onChange={(part) => setDraft((before) => ({ ...before, ...part }))}
          />
        </DialogContent>
        <DialogActions>
          {isBrief && (
            <Button onClick={() => setBrief(false)} sx={{ mr: 'auto' }}>
              More options
            </Button>
          )}
          <Button onClick={() => onClose()}>Cancel</Button>
          <Button type="submit" variant="contained">
            {replacing === undefined ? 'Add the rule' : 'Keep the change'}
          </Button>
        </DialogActions>
      </Stack>
    </Dialog>
  );
}

function firstToFill({ name, kind, isSoft, penalty, min, max, asksFor }: RuleDraft): string {
  if (name === '' || kind !== 'limit') return 'input:enabled';
  if (isSoft && penalty === '') return '[name=penalty]';
  return `[name=${max !== '' ? 'max' : min !== '' ? 'min' : asksFor}]`;
}

/** A limit that cannot be right is marked as it is typed. What is still missing waits for Save. */
function typedFaults(faults: Faults, draft: RuleDraft): Faults {
  const typed = (['min', 'max'] as const).filter(
    (side) => /\d$/.test(draft[side]) && !/[.,\s]\d\d?$/.test(draft[side]),
  );
  return Object.fromEntries(typed.flatMap((side) => (faults[side] ? [[side, faults[side]]] : [])));
}

/** Until a limit is typed, the sentence holds a place for it. */
function sentenceSoFar(rule: Rule, { onlyReports, asksFor }: RuleDraft): string {
  const lacksLimit = rule.kind === 'limit' && !onlyReports && (rule.min ?? rule.max) === undefined;
  return sentenceOf(lacksLimit ? { ...rule, [asksFor]: NaN } : rule);
}

/** Marks the field that the campaign found fault with. The cause stands under the sentence. */
function placed({ field }: Misfit, draft: RuleDraft, { attributes }: Campaign): Faults {
  const mark = 'This does not fit the campaign.';
  if (typeof field === 'string') return { [field]: mark };
  const faults: Faults = {};
  for (const list of ['where', 'first', 'then'] as const) {
    draft[list].forEach((each, at) => {
      const isIt = JSON.stringify(filterOf(each, attributes)) === JSON.stringify(field);
      if (isIt) faults[`${list} ${at}`] = mark;
    });
  }
  return faults;
}

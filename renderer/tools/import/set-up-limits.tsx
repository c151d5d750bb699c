import { Box } from '@mui/material';
import type { ReactNode } from 'react';
import type { Scenario } from '../../../solver-worker/model/scenario';
import { CurrencyField } from '../../projects/currency-field';
import { LimitFields } from '../../scenarios/limit-fields';
import { useSavedDraft, useSaveRules } from '../../scenarios/use-saved-draft';
import { NumberField, type Bound } from '../../shared/fields';
import { RULES_NAME } from '../../shared/project-settings';
import { cellFault, SETTINGS, type Setting, type Terms } from './typed-terms';

const NO_RULES = { rules: [], builtIn: [] };

/** The first of the project's rules. They are the same fields as on the Rules page. */
export function ProjectLimits({ rules }: { rules: Scenario | null }) {
  const draft = useSavedDraft({ ...rules, name: RULES_NAME }, useSaveRules());
  return (
    <LimitFields own={NO_RULES} {...draft}>
      <CurrencyField />
    </LimitFields>
  );
}

/** For a campaign that an earlier release set up, whose limits are kept with its costs. */
export function CampaignLimits({
  value: terms,
  onChange,
  children,
}: Bound<Terms> & { children: ReactNode }) {
  const setting = (name: Setting) => {
    const fault = cellFault(SETTINGS[name].kind, terms.settings[name]);
    return {
      value: terms.settings[name] ?? '',
      onChange: (text: string) =>
        onChange({ ...terms, settings: { ...terms.settings, [name]: text } }),
      blank: 'No limit',
      invalid: fault !== null,
      hint: fault ?? undefined,
    };
  };
  return (
    <Box
      sx={{ display: 'grid', gridTemplateColumns: 'repeat(5, 1fr)', gap: 2, alignItems: 'start' }}
    >
      <NumberField label="Total budget" {...setting('totalBudget')} />
      <NumberField label="Offers per client" {...setting('contactLimit')} />
      <NumberField label="Offers in all" {...setting('totalContacts')} />
      {children}
      <CurrencyField />
    </Box>
  );
}

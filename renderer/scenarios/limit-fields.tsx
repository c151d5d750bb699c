import { Box } from '@mui/material';
import { useState, type ReactNode } from 'react';
import { NumberField, type Bound } from '../shared/fields';
import { formatForEditing, formatMoney, parseNumber } from '../shared/format';
import { faultIn, type CampaignField, type Draft } from './draft';
import { totalBudgetOf, withTotalBudget, type OwnRules } from './total-budget';

interface LimitFieldsProps extends Bound<Draft> {
  /** The rules and the hurdle rate in the campaign's own files. */
  readonly own: OwnRules;
  readonly hurdle?: number | null;
  /** Further fields. */
  readonly children?: ReactNode;
}

/** The limits that nearly every campaign has, a field each. */
export function LimitFields({ own, hurdle, value: draft, onChange, children }: LimitFieldsProps) {
  const bind = (field: CampaignField, hint: string) => ({
    value: draft[field] ?? '',
    onChange: (text: string) => onChange({ ...draft, [field]: text }),
    invalid: faultIn(field, draft[field]) !== null,
    hint: faultIn(field, draft[field]) ?? hint,
  });
  const hasOwnLimits = own.builtIn.some(({ builtIn }) => builtIn === 'contact-limit');
  return (
    <Box
      sx={{
        display: 'grid',
        gridAutoFlow: 'column',
        gridAutoColumns: 'minmax(0, 1fr)',
        gap: 2,
        alignItems: 'start',
      }}
    >
      <TotalBudgetField own={own} value={draft} onChange={onChange} />
      <NumberField
        label="Offers per client"
        blank={hasOwnLimits ? 'As in the file' : 'No limit'}
        {...bind(
          'contactCap',
          hasOwnLimits ? 'At most. A lower limit in the file holds.' : 'At most, in one campaign.',
        )}
      />
      <NumberField
        label="Hurdle rate"
        unit="%"
        blank={typeof hurdle === 'number' ? formatForEditing(hurdle * 100) : 'None'}
        {...bind('hurdle', 'The least return on what is spent.')}
      />
      {children}
    </Box>
  );
}

function TotalBudgetField({ own, value: draft, onChange }: Omit<LimitFieldsProps, 'hurdle'>) {
  const { inForce, inFile } = totalBudgetOf(draft, own);
  // The text holds for as long as the budget is the one that it left behind.
  const [typed, setTyped] = useState<{ text: string; budget: number | null } | null>(null);
  const stored = inForce === null || inForce === inFile ? '' : formatForEditing(inForce);
  const text = typed?.budget === inForce ? typed.text : stored;
  const amountIn = (it: string) => (it.trim() === '' ? null : (parseNumber(it) ?? NaN));
  const isWrong = (it: string) => !((amountIn(it) ?? 0) >= 0);
  const type = (next: string) => {
    const changed = isWrong(next) ? draft : withTotalBudget(draft, own, amountIn(next));
    setTyped({ text: next, budget: totalBudgetOf(changed, own).inForce });
    if (changed !== draft) onChange(changed);
  };
  return (
    <NumberField
      label="Total budget"
      blank={inFile === null || inForce === null ? 'No limit' : formatMoney(inFile)}
      value={text}
      onChange={type}
      invalid={isWrong(text)}
      hint={
        isWrong(text) ? 'Enter a number, 0 or more.' : 'For all offers. Fixed costs come on top.'
      }
    />
  );
}

import { Box } from '@mui/material';
import type { ReactNode } from 'react';
import { Choice } from '../../shared/choice';
import { CheckField, NumberField } from '../../shared/fields';
import { formatCount } from '../../shared/format';
import type { Bind, Form } from './form';

interface FieldsProps {
  readonly bind: Bind;
}

export const KINDS: Record<
  Form['kind'],
  { label: string; hint: string; Fields: (props: FieldsProps) => ReactNode }
> = {
  uniform: {
    label: 'Uniform',
    hint: 'The benchmark’s Group 1 and XL: all clients alike, with costs of 1 to 3 and returns of 0 to 16.',
    Fields: UniformFields,
  },
  stratified: {
    label: 'Stratified',
    hint: 'The benchmark’s EST group: three levels of purchasing power, and four types of product from premium to mass-market.',
    Fields: StratifiedFields,
  },
  realistic: {
    label: 'Realistic',
    hint: 'Offerplan’s own family, with the traits of real campaigns that the benchmark lacks.',
    Fields: RealisticFields,
  },
  campaign: {
    label: 'With rules',
    hint: 'A campaign with channels, dates and business rules, in which each client can get only some of the offers.',
    Fields: CampaignFields,
  },
  preset: {
    label: 'Benchmark group',
    hint: 'Every size and setting of one of the benchmark’s groups, under the same file names.',
    Fields: PresetFields,
  },
};

function Row({ columns, children }: { columns: string; children: ReactNode }) {
  return <Box sx={{ display: 'grid', gridTemplateColumns: columns, gap: 1.5 }}>{children}</Box>;
}

function SeedField({ bind }: FieldsProps) {
  return <NumberField label="Seed" hint="The same seed, the same draw" {...bind('seed')} />;
}

function SizeFields({ bind, ownHurdle }: FieldsProps & { ownHurdle?: boolean }) {
  return (
    <Row columns="repeat(4, 1fr)">
      <NumberField label="Clients" {...bind('clients')} />
      <NumberField label="Products" {...bind('products')} />
      <NumberField
        label="Hurdle rate"
        unit="%"
        hint="Least return on spending"
        disabled={ownHurdle}
        {...bind('hurdle')}
      />
      <SeedField bind={bind} />
    </Row>
  );
}

function VariantsField({ bind }: FieldsProps) {
  const hint = 'Three copies with pairs, which takes a solve.';
  return <CheckField label="Add the cannibal variants" hint={hint} {...bind('variants')} />;
}

function BenchmarkOptions({ bind }: FieldsProps) {
  const hint = 'They differ from the authors’ description, which applies otherwise.';
  return (
    <Row columns="1fr 1fr">
      <CheckField label="Imitate the released files" hint={hint} {...bind('asReleased')} />
      <VariantsField bind={bind} />
    </Row>
  );
}

function UniformFields({ bind }: FieldsProps) {
  const budgets = [
    ['1', 'Tight (1)'],
    ['2', 'Average (2)'],
    ['3', 'Large (3)'],
  ] as const;
  const limits = [
    ['s', 'Few offers per client (s)'],
    ['l', 'Many offers per client (l)'],
  ] as const;
  return (
    <>
      <SizeFields bind={bind} />
      <Row columns="1fr 1fr">
        <Choice label="Budgets" options={budgets} {...bind('budget')} />
        <Choice label="Contact limits" options={limits} {...bind('offers')} />
      </Row>
      <BenchmarkOptions bind={bind} />
    </>
  );
}

function StratifiedFields({ bind }: FieldsProps) {
  return (
    <>
      <SizeFields bind={bind} />
      <Row columns="1fr 1fr">
        <Row columns="1fr 1fr">
          <NumberField label="Return seed" hint="Scales all returns" {...bind('returnSeed')} />
          <NumberField label="Cost seed" hint="Scales all costs" {...bind('costSeed')} />
        </Row>
        <Row columns="repeat(4, 1fr)">
          <NumberField label="Type 1" unit="%" hint="Premium" {...bind('share1')} />
          <NumberField label="Type 2" unit="%" {...bind('share2')} />
          <NumberField label="Type 3" unit="%" {...bind('share3')} />
          <NumberField label="Type 4" unit="%" hint="Mass-market" {...bind('share4')} />
        </Row>
      </Row>
      <BenchmarkOptions bind={bind} />
    </>
  );
}

function RealisticFields({ bind }: FieldsProps) {
  return (
    <>
      <SizeFields bind={bind} ownHurdle={bind('bindingHurdle').value} />
      <Row columns="203px 1fr">
        <NumberField
          label="Allowed offers"
          unit="%"
          hint="Below 100%, saved as CSV"
          {...bind('eligibleShare')}
        />
        <Row columns="1fr 1fr">
          <CheckField
            label="Heavy-tailed returns"
            hint="A few clients are worth far more than most."
            {...bind('heavyTails')}
          />
          <CheckField
            label="One cost per product"
            hint="The same for every client."
            {...bind('costPerProduct')}
          />
          <CheckField
            label="A hurdle that binds"
            hint="High enough to change the best plan."
            {...bind('bindingHurdle')}
          />
          <VariantsField bind={bind} />
        </Row>
      </Row>
    </>
  );
}

function CampaignFields({ bind }: FieldsProps) {
  return (
    <>
      <Row columns="repeat(5, 1fr)">
        <NumberField label="Clients" {...bind('clients')} />
        <NumberField label="Products" {...bind('products')} />
        <NumberField
          label="Offers per client"
          hint="Possible, on average"
          {...bind('offersPerClient')}
        />
        <NumberField
          label="Branches"
          hint="With households"
          disabled={!bind('households').value}
          {...bind('branches')}
        />
        <NumberField label="Seed" hint="Fixes the draw" {...bind('seed')} />
      </Row>
      <Row columns="1fr 1fr">
        <CheckField
          label="Telecom"
          hint="Channel budgets, sales targets, and rests between contacts."
          {...bind('telecom')}
        />
        <CheckField
          label="Households"
          hint="Branches’ call time, rolling windows and past contacts."
          {...bind('households')}
        />
        <CheckField
          label="Choice of products"
          hint="Fixed costs, minimum quantities, pairs and a hurdle."
          {...bind('productChoice')}
        />
        <CheckField
          label="Policies"
          hint="Averages, shares, only-with, key accounts and opt-outs."
          {...bind('policies')}
        />
      </Row>
    </>
  );
}

function PresetFields({ bind }: FieldsProps) {
  const range = (least: number, most: number) =>
    `${formatCount(least)} to ${formatCount(most)} clients`;
  const presets = [
    ['group1', `Group 1: 324 uniform campaigns of ${range(100, 10_000)}`],
    ['group2', `Group 2 (XL): 16 uniform campaigns of ${range(15_000, 100_000)}`],
    ['group3', `Group 3 (EST): 18 stratified campaigns of ${range(5000, 100_000)}`],
    ['all', `All three: 358 campaigns, or ${formatCount(1432)} with the variants`],
  ] as const;
  return (
    <>
      <Row columns="3fr 1fr">
        <Choice label="Group" options={presets} {...bind('preset')} />
        <SeedField bind={bind} />
      </Row>
      <BenchmarkOptions bind={bind} />
    </>
  );
}

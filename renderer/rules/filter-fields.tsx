import AddRounded from '@mui/icons-material/AddRounded';
import CloseRounded from '@mui/icons-material/CloseRounded';
import { Autocomplete, Box, Button, IconButton, Stack, TextField, Typography } from '@mui/material';
import { useMemo, useState } from 'react';
import { Choice } from '../shared/choice';
import type { Bound } from '../shared/fields';
import { useValues, type Campaign } from './campaign-queries';
import { columnNamed, localValue, TESTS, type FilterDraft, type Test } from './filter-draft';

const TABLES = { client: 'Of the client', product: 'Of the product', offer: 'Of the offer' };
const TEXT_TESTS: Test[] = ['is', 'not', 'criterion'];
const isList = (test: Test) => test === 'is' || test === 'not';

interface FilterFieldsProps extends Bound<readonly FilterDraft[]> {
  readonly title: string;
  /** What it means to have no filter. */
  readonly blank: string;
  readonly campaign: Campaign;
  readonly faultAt: (position: number) => string | undefined;
}

/** Filters that combine with "and". */
export function FilterFields({
  title,
  blank,
  campaign,
  value,
  onChange,
  faultAt,
}: FilterFieldsProps) {
  const add = () => {
    const free = campaign.groupings.filter((name) => !value.some((it) => it.attribute === name));
    const attribute = free.find((name) => name === 'Channel') ?? free.at(0) ?? 'Product';
    onChange([...value, { attribute, test: 'is', values: [] }]);
  };
  return (
    <Stack role="group" aria-label={title} sx={{ gap: 1.5 }}>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1 }}>
        <Typography variant="h3">{title}</Typography>
        <Typography variant="body2" sx={{ flex: 1, color: 'text.secondary' }}>
          {value.length === 0 ? blank : value.length > 1 && 'Those that meet every filter'}
        </Typography>
        <Button size="small" startIcon={<AddRounded />} onClick={add} sx={{ my: -0.5 }}>
          Add a filter
        </Button>
      </Stack>
      {value.map((filter, at) => (
        <FilterRow
          key={at}
          campaign={campaign}
          fault={faultAt(at)}
          value={filter}
          onChange={(next) => onChange(value.map((it) => (it === filter ? next : it)))}
          onRemove={() => onChange(value.filter((it) => it !== filter))}
        />
      ))}
    </Stack>
  );
}

interface FilterProps extends Bound<FilterDraft> {
  readonly campaign: Campaign;
  readonly fault?: string;
}

function FilterRow({ onRemove, ...props }: FilterProps & { onRemove: () => void }) {
  const { campaign, value: filter, onChange } = props;
  const { attribute, test, values } = filter;
  const column = (name: string) => columnNamed(campaign.attributes, name);
  const tableOf = (name: string) => TABLES[column(name)?.of ?? 'offer'];
  const names = [...new Set([...campaign.attributes.map(({ name }) => name), attribute])];
  const isText = (name: string) => (column(name)?.kind ?? 'text') === 'text';
  const tests = isText(attribute) ? TEXT_TESTS : (Object.keys(TESTS) as Test[]);
  const chooseTest = (next: Test) => {
    const kept = isList(next) ? values : values.slice(0, next === 'between' ? 2 : 1);
    onChange({ attribute, test: next, values: test === 'criterion' ? [] : kept.filter(Boolean) });
  };
  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplateColumns: '200px 140px minmax(0, 1fr) auto',
        gap: 1,
        alignItems: 'start',
      }}
    >
      <Autocomplete
        disableClearable
        autoHighlight
        options={names.sort((a, b) => tableOf(b).length - tableOf(a).length)}
        groupBy={tableOf}
        value={attribute}
        onChange={(_, next) =>
          onChange({ attribute: next, test: isText(next) ? 'is' : '>=', values: [] })
        }
        renderInput={(params) => <TextField {...params} label="Attribute" />}
      />
      <Choice
        label="Test"
        options={tests.map((it) => [it, TESTS[it]])}
        value={test}
        onChange={chooseTest}
      />
      {isList(test) ? (
        <ValueList key={attribute} {...props} />
      ) : (
        <Comparison key={attribute} {...props} />
      )}
      <IconButton aria-label={`Remove the filter on ${attribute}`} onClick={onRemove}>
        <CloseRounded fontSize="small" />
      </IconButton>
    </Box>
  );
}

/** The campaign is searched as the user types, since a column may have a million values. */
function ValueList({ campaign, value: filter, onChange, fault }: FilterProps) {
  const [search, setSearch] = useState('');
  const { data, isFetching } = useValues(campaign, filter.attribute, search);
  const isNumber = columnNamed(campaign.attributes, filter.attribute)?.kind === 'number';
  const choose = (values: readonly string[]) =>
    onChange({ ...filter, values: [...new Set(values)] });
  const found = (data?.values ?? []).map((value) => (isNumber ? localValue(value) : value));
  // The last answer may be to a shorter search, and Enter must not pick from that.
  const options = found.filter((it) => it.toLowerCase().includes(search.trim().toLowerCase()));
  // A new array would count as a new choice, and clear what is being typed.
  const chosen = useMemo(() => [...filter.values], [filter.values]);
  const completed = (text: string) =>
    options.find((it) => it.toLowerCase() === text.trim().toLowerCase()) ??
    (isFetching ? text : (options.at(0) ?? text));
  return (
    <Autocomplete
      multiple
      freeSolo
      forcePopupIcon
      openOnFocus
      clearOnBlur
      autoHighlight={search !== '' && !isFetching}
      size="small"
      limitTags={4}
      loading={isFetching}
      loadingText="Searching…"
      options={options}
      filterOptions={(all) => all}
      groupBy={data?.hasMore ? () => 'The first few. Type to find others.' : undefined}
      value={chosen}
      onChange={(_, values, reason) =>
        choose(reason === 'createOption' ? [...chosen, completed(search)] : values)
      }
      inputValue={search}
      onInputChange={(_, text) => setSearch(text)}
      onBlur={() => search.trim() !== '' && choose([...filter.values, search.trim()])}
      renderInput={(params) => (
        <TextField
          {...params}
          label={`${filter.attribute} values`}
          error={!!fault}
          helperText={fault}
        />
      )}
    />
  );
}

function Comparison({ campaign, value: filter, onChange, fault }: FilterProps) {
  const { attribute, test, values } = filter;
  const range = useValues(campaign, attribute, '').data?.range?.map(localValue);
  const isDate = columnNamed(campaign.attributes, attribute)?.kind === 'date';
  const hint =
    test === 'criterion'
      ? 'As in Excel: a; b, not a, >= 65 or Gold*'
      : range && `In the data: ${range[0]} to ${range[1]}`;
  const labels =
    test === 'between' ? [`${attribute} from`, `${attribute} to`] : [`${attribute} value`];
  return (
    <Stack direction="row" sx={{ gap: 1 }}>
      {labels.map((label, at) => (
        <TextField
          key={at}
          fullWidth
          label={label}
          type={isDate && test !== 'criterion' ? 'date' : 'text'}
          value={values[at] ?? ''}
          onChange={({ target }) =>
            onChange({
              ...filter,
              values: labels.map((_, it) => (it === at ? target.value : (values[it] ?? ''))),
            })
          }
          error={!!fault}
          helperText={at === 0 && (fault ?? hint)}
          slotProps={{ inputLabel: { shrink: true } }}
        />
      ))}
    </Stack>
  );
}

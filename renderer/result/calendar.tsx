import { Box, Typography } from '@mui/material';
import { styled } from '@mui/material/styles';
import type { Calendar } from '../../solver-worker/analysis/breakdown';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { shade } from '../matrix/styles';
import { Choice } from '../shared/choice';
import { colour } from '../shared/colour';
import { countOf, formatCount, formatDay, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { Footnote } from './captioned';
import { useRunRef } from './run-ref';

const MEASURES = [
  ['offers', 'Offers'],
  ['spend', 'Spend'],
  ['profit', 'Profit'],
] as const;
const WEEK = [0, 1, 2, 3, 4, 5, 6];
/** 5 January 1970. */
const A_MONDAY = 4;
const MOST_WEEKS = 160;

type Measure = (typeof MEASURES)[number][0];

const Weeks = styled('table')({
  width: '100%',
  tableLayout: 'fixed',
  borderSpacing: 4,
  fontSize: 12,
  th: { fontWeight: 500, color: colour('text-secondary') },
  td: {
    height: 64,
    padding: '4px 8px',
    verticalAlign: 'top',
    borderRadius: 6,
    border: `1px solid ${colour('divider')}`,
  },
  'td.empty': { color: colour('text-secondary') },
  '.figure': { display: 'block', fontSize: 14, fontWeight: 600, lineHeight: 1.3 },
  '.rest': { display: 'block', fontSize: 11, lineHeight: 1.3 },
});

export function PlanCalendar({ run }: { run: { id: string } }) {
  const [measure, setMeasure] = useRemembered<Measure>(`${run.id} calendar`, 'offers');
  const query = useApi(api.results.calendar, useRunRef(run));
  const choice = (
    <Choice
      label="Shade by"
      value={measure}
      options={MEASURES}
      onChange={setMeasure}
      sx={{ width: 200 }}
    />
  );
  // A plan of one day needs no calendar.
  if (query.isPending || (query.data?.days.length === 1 && query.data.undated === 0)) return null;
  return (
    <Panel title="Calendar" actions={choice}>
      <Loaded query={query}>
        {(calendar) => calendar && <Days calendar={calendar} measure={measure} />}
      </Loaded>
    </Panel>
  );
}

function Days({
  calendar: { days, hasDates, undated },
  measure,
}: {
  calendar: Calendar;
  measure: Measure;
}) {
  if (days.length === 0) return <Typography>No offer of this plan has a date.</Typography>;
  const origin = hasDates ? A_MONDAY : Math.min(1, days[0].day);
  const weeks = [...new Set(days.map(({ day }) => origin + 7 * Math.floor((day - origin) / 7)))];
  const byDay = new Map(days.map((totals) => [totals.day, totals]));
  const largest = days.reduce((most, totals) => Math.max(most, Math.abs(totals[measure])), 0);
  const showsYear = days[days.length - 1].day - days[0].day > 300;
  const nameOf = (day: number) =>
    hasDates
      ? formatDay(day, { day: 'numeric', month: 'short', year: showsYear ? 'numeric' : undefined })
      : `Day ${formatCount(day)}`;
  const cell = (day: number) => {
    const totals = byDay.get(day);
    if (!totals) {
      return (
        <td key={day} className="empty">
          {nameOf(day)}
        </td>
      );
    }
    const words = {
      offers: countOf(totals.offers, 'offer'),
      spend: `${formatMoney(totals.spend)} spent`,
      profit: `${formatMoney(totals.profit)} profit`,
    };
    const others = MEASURES.filter(([other]) => other !== measure);
    return (
      <td key={day} style={{ backgroundColor: shade(totals[measure], largest || 1) }}>
        {nameOf(day)} <span className="figure">{words[measure]}</span>{' '}
        {others.map(([other]) => (
          <span key={other} className="rest">
            {words[other]}{' '}
          </span>
        ))}
      </td>
    );
  };
  const skipsWeeks = weeks[weeks.length - 1] - weeks[0] > 7 * (weeks.length - 1);
  return (
    <>
      <Box sx={{ m: -0.5 }}>
        <Weeks aria-label="Calendar">
          {hasDates && (
            <thead>
              <tr>
                {WEEK.map((day) => (
                  <th key={day}>{formatDay(A_MONDAY + day, { weekday: 'short' })}</th>
                ))}
              </tr>
            </thead>
          )}
          <tbody>
            {weeks.slice(0, MOST_WEEKS).map((start) => (
              <tr key={start}>{WEEK.map((day) => cell(start + day))}</tr>
            ))}
          </tbody>
        </Weeks>
      </Box>
      <Footnote>
        {skipsWeeks && 'Weeks without offers are left out. '}
        {weeks.length > MOST_WEEKS && `Only the first ${MOST_WEEKS} weeks are shown. `}
        {undated > 0 && `Not shown: ${countOf(undated, 'offer')} without a date.`}
      </Footnote>
    </>
  );
}

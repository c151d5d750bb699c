// The day on which an instant falls, which depends on where one is.
import { UserError } from '../../model/errors';
import { MS_PER_DAY } from './date-text';
import { quote } from './problems';

/** Today's zones start their days on a quarter of an hour. */
const QUARTER_HOUR = 15 * 60_000;
/** The range of a JavaScript date. */
const LATEST_TIME = 8.64e15;
const WITH_ZONE =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?)(?:[.,]\d+)? ?(?:Z|UTC|GMT|([-+]\d\d):?(\d\d)?)$/i;

/** Milliseconds since 1970, to the second. NaN unless the text has a time with its zone. */
export function instantIn(text: string): number {
  const [, date, time, hours = '+00', minutes = '00'] = WITH_ZONE.exec(text) ?? [];
  return date ? Date.parse(`${date}T${time}${hours}:${minutes}`) : NaN;
}

/** Turns milliseconds since 1970 into days since 1970, in the zone or else in UTC. */
export function calendarOf(timeZone?: string): (milliseconds: number) => number {
  if (!timeZone) return (time) => Math.floor(time / MS_PER_DAY);
  const offsets = offsetFormat(timeZone);
  const days = new Map<number, number>();
  return (time) => {
    const quarter = Math.floor(time / QUARTER_HOUR);
    let day = days.get(quarter);
    if (day === undefined) {
      const named = Math.abs(time) < LATEST_TIME ? offsets.format(time) : '';
      const [, sign = '+', hours = 0, minutes = 0] = /GMT([-+−])(\d\d):(\d\d)/.exec(named) ?? [];
      const offset = (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes)) * 60_000;
      days.set(quarter, (day = Math.floor((time + offset) / MS_PER_DAY)));
    }
    return day;
  };
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    const examples = 'Examples: Europe/Berlin, America/New_York, UTC.';
    throw new UserError(`${quote(timeZone)} is not a known time zone. ${examples}`);
  }
}

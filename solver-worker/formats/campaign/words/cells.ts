// The words in cells: yes and no, statuses, and "no limit". Loading needs these, and no header words.
import { periodNamed, type Period } from '../../../model/calendar';
import { textOf, type Cell } from '../../input/cell';
import { keyOf } from '../../tables/words';
import { contactFieldOf } from './headers';

const whole = (keys: string) => new RegExp(`^(?:${keys})$`);

const YES = whole('y|yes|t|true|x|j|ja|oui|si|sim|wahr|vrai|checked');
const NO = whole('n|no|f|false|nein|non|nao|nee|falsch|faux|unchecked');
const ON = whole('on|active|enabled|aktiv|an|ein');
const OFF = whole('off|inactive|disabled|paused|inaktiv|aus');

/** Undefined for anything but a yes or a no. */
export function yesOrNo(text: string): boolean | undefined {
  if (/^[✓✔☑]|^-?1([.,]0+)?$/.test(text)) return true;
  if (/^[✗✘☐]|^0([.,]0+)?$/.test(text)) return false;
  const key = keyOf(text);
  return YES.test(key) || (NO.test(key) ? false : undefined);
}

/** For a switch, which may also be "on" or "paused". */
export const truthOf = (text: string): boolean | undefined =>
  yesOrNo(text) ?? (ON.test(keyOf(text)) || (OFF.test(keyOf(text)) ? false : undefined));

/** What exports write in a cell that has nothing to say. */
export const saysNothing = (text: string) => /^([-–—]+|n\/a|none|\[\]|\{\})$/i.test(text);
export const saysEverything = (text: string) =>
  /^(\*|\(?(all|any|every|both|global|alle|tous|todos)\)?([ _-]?(channels?|products?|offers?|marketing|communications?|contacts?|thing))*|marketing)$/i.test(
    text,
  );
export const saysNoLimit = (cell: Cell | undefined) =>
  /^(no ?limit|unlimited|none|-?inf(inity)?|-?∞|unbegrenzt|illimité)$/i.test(textOf(cell));

/**
 * What a status says about contact. `out` and `in` say so wherever they stand, but "pending" is only
 * `withheld`, and "active" only `open`, in a column that is known to be about contact.
 */
const STATUSES = [
  [
    'out',
    whole(
      '(?:email|user|global|globally|manually|soft|hard|confirmed)?(?:unsub(?:scribed?|bed)?|opt(?:ed)?out|suppress(?:ed)?|(?:hard)?bounced?)|donot(?:contact|e?mail|call|solicit|disturb|market)|dontcontact|nocontact|dn[cd]|cleaned|complained|' +
        '(?:spam|abuse)(?:complaint|report(?:ed)?)|markedasspam|deceased|goneaway|undeliverable|(?:on)?(?:black|block|deny)list(?:ed)?|quarantined?|' +
        '(?:non|not|never)subscribed|nonmarketing(?:contact)?|not(?:contactable|marketable|optedin)|ineligible|noconsent|consent(?:withdrawn|revoked)|abgemeldet|afgemeld|npai|gesperrt|verstorben|desabonnee?|desinscrite?',
    ),
  ],
  [
    'in',
    whole(
      '(?:re)?subscribed|opt(?:ed)?in|(?:double|single|confirmed|soft)optin|marketingcontact|marketable|contactable|e?mailable|consent(?:ed|given)?|angemeldet|abonnee?',
    ),
  ],
  [
    'withheld',
    whole(
      'paused|snoozed|pending|unconfirmed|held|onhold|transactional|archived|blocked|excluded?|invalid(?:email)?|redacted|deleted|spam|complaint|junk|dead|stop(?:ped)?|out|dn|denied|declined|refused|revoked|withdrawn|notgiven|notprovided|donotallow|donotsend|notallowed',
    ),
  ],
  [
    'open',
    whole(
      'active|added|ok|valid|confirmed|verified|deliverable|granted|given|allowed|accepted|agreed|send|explicit|implied|in|dy|softbounced?',
    ),
  ],
] as const;

export type Status = (typeof STATUSES)[number][0];

export function statusOf(text: string): Status | undefined {
  const key = text.length > 60 ? '' : keyOf(text);
  return STATUSES.find(([, pattern]) => pattern.test(key))?.[0];
}

/** Whether a status, or one of several tags, or the start of a remark, rules contact out. */
export const saysOut = (text: string) =>
  text.split(/[;,|:(]| - /).some((it) => statusOf(it) === 'out');
/** A remark such as "asked us not to call again". */
export const mentionsOptOut = (text: string) =>
  /\b((do not|don'?t|not to|never|stop|no more|no longer)( (be|wants?|wishes|to))* (contact|call|e-?mail|mail)|unsubscribed|opt(ed)?[ -]?out|passed away|deceased)/i.test(
    text,
  );
/** Looser than an opt-out: enough to ask about a table that is not used. */
export const hintsAtOptOut = (text: string) =>
  /unsub|\bopt(ed|s|ing)?[ _-]?out|complain|\bspam|(remove|take) me\b|consent (withdrawn|revoked)|withdr[ae]wn? consent|hard[ _-]?bounce|abgemeld|beschwerde/i.test(
    text,
  ) ||
  saysStop(text) ||
  (MAY_SAY_OUT.test(text) &&
    // A payment may bounce too, and a room be cleaned.
    (mentionsOptOut(text) || (!/bounc|clean|inelig|undeliv/i.test(text) && saysOut(text))));
/** What people text to stop a sender. */
export const saysStop = (text: string) => /^stop ?(all)?[.!]?$/i.test(text);
/** Databases write such a date where there is none. */
export const isPlaceholderDate = (text: string) =>
  /^(0000-00-00|0001-01-01|1753-01-01|1899-12-3\d|1900-01-01|1970-01-01)\b/.test(text);
/** A quick test of much text at once. Whatever `saysOut` has one of these. */
export const MAY_SAY_OUT =
  /sub|opt|not to|never|stop|no more|no longer|passed|suppr|bounc|do.?n.?o?.?t|contact|dn[cd]|clean|compl|spam|abuse|deceas|gone|undeliv|list|quarant|market|inelig|consent|abgem|afgem|npai|gesperr|verstorb|sabonn|sinscr/i;

/** "client" for "Customer", and so on, where a rule's cell names an attribute in other words. */
export function usualNameOf(word: string): string | undefined {
  const field = contactFieldOf(word);
  if (field === 'person') return 'client';
  return ['client', 'product', 'channel', 'date'].find((it) => it === field);
}

/** "Weekly" and "per week" are a calendar period, and "30 days" a number of days. */
export function periodIn(text: string): Period | number | undefined {
  const [, count, unit] = /^(\d+) ?(d|days?|w|weeks?)$/i.exec(text) ?? [];
  if (count) return Number(count) * (/^w/i.test(unit) ? 7 : 1);
  return periodNamed(text.replace(/^(per|each|every|a|1)\s+/i, ''));
}

/** Whether an attribute of the campaign holds phone numbers, by its name. */
export const namesPhone = (name: string) =>
  contactFieldOf(name) === 'phone' || /phone|mobile|telefon/i.test(name);

// Headers that say who may be contacted, as analysts write them and as marketing systems export them.
import { channelsIn } from '../../../model/matching';
import { wordsOf } from '../../tables/words';
import type { DeclaredColumn } from '../schema';

export const BAN =
  /\b(?:opt(?:ed|s|ing)? ?outs?|do ?n[o ]?t ?(?:contact|solicit|disturb|market\b|target|send|(?=e?mail|call|phone|sms|text)\w+)?|(?:no|never|stop|no longer|not to(?: be)?) ?contact(?:ed|s)?|dn[cdme]|(?:in|not |non |un)(?:eligible|contactable|marketable|mailable)|(?:no|non) marketing|suppress\w*|unsub\w*|(?:black|block|deny|stop) ?list\w*|blocked|exclu(?:de|ded|sions?)|(?:consent|permission) (?:withdrawn|revoked|refused|denied)|(?:withdrawn|withdrew|revoked|no) consent|objected|marketing suspended|marketing objection|c?[tm]ps|robinson\w*|\w*sperr(?:en?|liste|vermerk)?|gesperrt|werbe(?:verbot|widerspruch)|abgemeldet|afgemeld|abmeldung\w*|keine werbung|ne pas contacter|des(?:abonn|inscri)\w*|bloctel|no contactar)\b/;
/** "no_email" and "Requests no email" ban, but "no_purchases" and "no_of_emails" count. */
const BAN_OF_A_CHANNEL =
  /^(?:(?:requests?|wants?|prefers?) )?(?:no|stop|refuses?|declines?)(?: bulk)? (?=(?:e ?mails?|mail|sms|calls?|phone|post|texts?|newsletter|valid address)$)/;
const CAUSE =
  /\b(?:(?:hard ?)?bounced?|hard ?bounces|clean(?:ed)?(?= time)|(?:marked|reported) (?:as )?spam|(?:spam|abuse) ?(?:complaints?|report\w*)|complained|(?<=mail )complaint|deceased|(?:date of )?death|dead|verstorben|npai|gone ?away|undeliverable|(?:invalid|bad)(?= (?:e ?mail|address|phone))|(?<=(?:mail|address|phone) )invalid|quarantined?|paused?|snoozed?|on hold|should forget|erasure(?: requested)?|^is deleted$)\b/;
const CONSENT =
  /\b(?:opt(?:ed)? ?in(?: out)?|consent\w*|contactable|marketable|e?mailable|permissions?|(?:contact|marketing) (?:allowed|ok)|allow(?:s|ed)? (?:to )?(?:contact|marketing|(?=e ?mail|call|sms|mail|phone))|accepts? (?=(?:\w+ )?(?:marketing|e ?mails?|sms|newsletter))|(?<=^(?:is )?(?:e ?mail|mail|sms|call|phone|newsletter|marketing) )(?:allowed|ok|subscribed)|subscribed to(?= (?:e ?mail|sms|newsletter|marketing))|(?:receives?|wants?|send)(?: to receive)? (?=marketing|newsletter|promotion)|(?:ok to|can|may)(?: be)? (?:contact(?:ed)?|(?=e ?mail|call|sms|mail))|\w*einwilligung)\b/;
const STATUS = /\b(?:status|state|subscribed?|subscription|deliverability)\b/g;

const FILLER =
  /^(is|has|was|flag|flg|ind|indicator|yn|y|n|val|value|marketing|promotion(al|s)?|campaigns?|offers|mailings?|materials|status|state|list|all|any|global|gdpr|privacy|customer|client|contact|user|member|lead|account|subscriber|profile|person|record|given|requested|for|of|to|from|by|on|the|channels?|communications?|comms|messages?|preferences?|prefs|properties|attributes|hs|pardot|bulk|solicit|address|\d+)$/;
const MOMENT = /^(date|dt|at|time|timestamp|ts|since|datum)$/;
/** Beside these, a header describes an opt-out or predicts one, and is none itself. */
const ABOUT =
  /^(rate|ratio|score|probability|prob|propensity|risk|likelihood|count|total|number|num|soft|url|link|token|ip|source|method|level|version|title|id|updated|changed|modified|collected|form|preferred|benefit|model|next)$/;
/** A permission for something other than being contacted. */
const OTHER_PURPOSE =
  /\b(cookies?|track(ing)?|analytics|shar(e|ing)|sell|trade|collect|personali[sz]\w+|terms|credit check|transactional|research|parental|geo\w*|ad id)\b/;
const SPAN = {
  pausedFrom: /^(from|start|starts|begin)$/,
  pausedTo: /^(to|until|till|through|end|ends|expires|expiry)$/,
};

export type Permission = Pick<DeclaredColumn, 'role' | 'scope' | 'isCause'> & {
  /** It says when something happened. */
  readonly isDated?: boolean;
  /** A "Status" may be about anything, until its cells show that it is about contact. */
  readonly needsProof?: boolean;
};

/** Without Salesforce's wrapping of a custom field, and with run-together words set apart. */
function wordsIn(header: string): string {
  return wordsOf(header.replace(/^[a-z\d]+__(?=.+__p?c$)|__p?c$/gi, ''))
    .join(' ')
    .replace(/donot|opt(?:ed)?out|optin\b|blacklist(?:ed)?|unsubscribed?(?!s)/g, ' $& ')
    .replace(/\b(?:of|bulk|postal)(?=e?mail|fax)/g, '$& ')
    .replace(/\b(do ?not) ?(?=e?mail|call|phone|sms|text)/, 'do not contact ')
    .replace(/\s+/g, ' ')
    .trim();
}

export function permissionOf(header: string): Permission | undefined {
  if (header.length > 120) return undefined;
  // Of "optInOut.globalOptout", the last part says what it is. Its parents may name the channel.
  const [, parents = '', last] = /^(\S+)\.([^.\s]+)$/.exec(header) ?? [];
  const own = last && BAN.test(wordsIn(last)) && `${channelsIn(parents).kinds.join(' ')} ${last}`;
  const words = wordsIn(own || header);
  if (words.split(' ').length > 10 || OTHER_PURPOSE.test(words)) return undefined;
  const pattern = [BAN, BAN_OF_A_CHANNEL, CAUSE, CONSENT].find((it) => it.test(words));
  if (!pattern) return statusIn(words);

  const all = words.replace(new RegExp(pattern, 'g'), ' ').split(' ').filter(Boolean);
  const tail = all.findLast((word) => !MOMENT.test(word)) ?? '';
  const span = (['pausedFrom', 'pausedTo'] as const).find(
    (role) => SPAN[role].test(tail) && words.includes(' ' + tail),
  );
  const isReason = all.some((word) => /^(reason|type|category|grund)$/.test(word));
  const isDated = all.some((word) => MOMENT.test(word));
  const rest = all.filter(
    (word) =>
      !FILLER.test(word) &&
      !MOMENT.test(word) &&
      !(span && word === tail) &&
      !/^(reason|type|category|grund)$/.test(word),
  );
  if (rest.some((word) => ABOUT.test(word))) return undefined;
  const { kinds, rest: others } = channelsIn(rest.join(' '));
  const register = /\bc?tps\b|bloctel/.test(words)
    ? 'call'
    : /\b(mps|dnm)\b/.test(words)
      ? 'post'
      : /\bdne\b/.test(words)
        ? 'email'
        : '';
  const scope = register || rest.join(' ') || undefined;
  if (pattern === CONSENT) {
    const isDetail = isReason || span || /\b(time(stamp)?|days|months)\b/.test(words);
    return isDetail ? undefined : { role: 'consent', scope, isDated };
  }
  // "Bounced payments" and "Spouse deceased" are facts, and "Emails bounced" is a count.
  const isFact = (others !== '' && kinds.length === 0) || /\bemails bounced\b/.test(words);
  if (pattern === CAUSE && isFact) return undefined;
  if (span) return { role: span, scope };
  const isCause = pattern === CAUSE || isReason || isDated || /\bsuppressions\b/.test(words);
  return { role: 'doNotContact', scope, isCause: isCause || undefined };
}

function statusIn(words: string): Permission | undefined {
  const without = words.replace(STATUS, ' ');
  if (without === words) return undefined;
  const rest = without
    .split(' ')
    .filter((word) => word !== '' && !FILLER.test(word))
    .join(' ');
  const { kinds, rest: others } = channelsIn(rest);
  if (others !== '' && !/^(delivery|audience|mailchimp)$/.test(others)) return undefined;
  const isSure = /\bmarketing\b/.test(words) || (kinds.length > 0 && /\bsubscri/.test(words));
  return { role: 'status', scope: kinds.join('; ') || undefined, needsProof: !isSure };
}

/** In a log of events or responses, such a column may say that someone opted out. */
export const namesOutcome = (header: string) =>
  /^(e ?mail |last |contact |call )?(event|action|activity|response|outcome|result|disposition|type|body|keyword|reply)( type| name)?$/.test(
    wordsIn(header),
  );

// What the name of a file, folder or sheet says that it holds.
import { channelsIn } from '../../../model/matching';
import { withoutTableType } from '../../tables/file-names';
import { wordsOf } from '../../tables/words';
import type { TableRole } from '../schema';
import { CLIENT } from './headers';
import { BAN } from './permissions';

const TABLE_WORDS: [TableRole, RegExp][] = [
  ['pairs', /^(pairs?|paare|paires|[ck]annibal.*|conflicts?|exclusions?)$/],
  [
    'settings',
    /^(settings?|hurdle|hurdlerate|param(eter|etre)?s|parameter|einstellungen|config.*|assumptions|options)$/,
  ],
  [
    'clients',
    new RegExp(
      `^(${CLIENT}|scores|offers|returns|profits|probabilities|propensit.*|predictions|costs|values)$`,
    ),
  ],
  ['products', /^(products?|activities|produkte|produits|productos)$/],
];

const RULE_TABLE_NAMES: [TableRole, RegExp][] = [
  ['only-with', /\b(only ?with|prerequisites?|requires|dependenc(y|ies)|nur ?mit)\b/],
  ['conflicts', /\b(conflicts?|konflikte?|conflits?|collisions?|exclusions?)\b/],
  [
    'history',
    /^(?!.*\b(purchases?|transactions?|orders?|payments?|credit|sales|prices?|changes?|versions?|revisions?)\b).*\b((contact)?history|(kontakt)?historie|historique|(past|previous|prior|recent|last) ?(contacts|offers)|contact ?log)\b/,
  ],
  [
    'rules',
    /\b((business)?rules?|constraints?|polic(y|ies)|regeln|regles|reglas|regels|restrictions|limits)\b/,
  ],
];

/** Lists of those who cannot be reached, or must not be, for another cause than their own word. */
const CAUSE =
  /\b((hard ?)?bounce[sd]?|cleaned (members|contacts|segment|e ?mails?|audience|subscribers|export)|^cleaned$|spam|abuse|complained|complainers?|deceased|deaths?|verstorben\w*|gone ?aways?|undeliver\w+|invalid (e ?mails?|address\w*|numbers?)|quarantine[sd]?|paused?|pauses|snoozed?|erasures?|forgotten|^blocks$|non ?subscribed|non ?marketing)\b/;
/** "Bounced payments" and "do not delete" have only the words of a list. */
const NO_LIST =
  /\b(bounced? (payments?|cheques?|checks?|rates?|sessions?)|control group|do ?n[o ]?t (delete|use|edit|touch|open|change|remove|modify|share))\b/;
/** "Clients after suppression" have been through a list. */
const FILTERED = /^.+ (after|before|without|excl|excluding|minus|net of|less|pre|post) (?=.)/;
/** Such a table may be a list, or the reverse of one. */
const DOUBTFUL =
  /\b(complaints?|remove[ds]?|removals?|delete[ds]?|skip|omit|stop|ignore|banned|barred|objections?|withdraw\w*|gdpr|ccpa|privacy|consents?|opt ?ins?|permissions?|preferences|(white|allow) ?list|hold ?outs?|fraud\w*|vulnerable|inactive|closed|cancel\w*)\b/;
const WELCOME = /(?<!\b(un|non|not|never) )\b(subscribed|opted in)\b/;
/** Such a name says why a table has clients in it. */
const EXPLAINED =
  /\b(plans?|mailing|sent|control|feedback|comments|surveys?|transactions?|orders?|purchases?|payments?|shipments?|sales|responses?|responders|holdings?|visits?|opens|clicks)\b/;
const CLUTTER =
  /\b(read ?me|licen[cs]e|manifest|metadata|schema|notes?|logs?|te?mp|scratch|empty|blank|untitled|results?|output|backup|template|instructions|guide|process|polic(y|ies)|procedures?)\b/;
const PEOPLE = new RegExp(
  `\\b(${CLIENT}|crm|contacts?|people|subscribers?|profiles?|e ?mails?|address(es)?|audience)\\b`,
);

const spaced = (name: string) =>
  wordsOf(withoutTableType(name).replace(/\.xls[xmb]?\b/i, '')).join(' ');
const leafOf = (path: string) => spaced(path.slice(path.lastIndexOf('/') + 1));

/** "Spring - Clients.csv" counts, by any of its words. */
export function tableRoleOf(name: string): TableRole | undefined {
  const words = wordsOf(withoutTableType(name));
  const spellings = [...words, words.join('')];
  return TABLE_WORDS.find(([, pattern]) => spellings.some((word) => pattern.test(word)))?.[0];
}

/** The tables of rules that a name may stand for. "Exclusions" may be pairs of offers, or clients. */
export const ruleRolesOf = (name: string) =>
  RULE_TABLE_NAMES.flatMap(([role, pattern]) => (pattern.test(spaced(name)) ? role : []));

const saysList = (words: string) => (BAN.test(words) || CAUSE.test(words)) && !NO_LIST.test(words);
const hasListWord = (path: string) => path.split('/').map(spaced).some(saysList);

/** A file takes after the folders and archives that it is in, unless it is a mere remark there. */
export function isNamedAsList(path: string): boolean {
  const leaf = leafOf(path);
  const isRemark = /^(read ?me|licen[cs]e|manifest|metadata|schema|instructions)\b/.test(leaf);
  const isFiltered =
    FILTERED.test(leaf) && !saysList(FILTERED.exec(leaf)?.[0] ?? '') && saysList(leaf);
  const isReport = /\b(rates?|stats|statistics|trends?|by (month|week|day))\b/.test(leaf);
  return hasListWord(path) && !isReport && !isFiltered && !WELCOME.test(leaf) && !isRemark;
}

/** The channels of a list such as "do_not_call.csv", or ''. */
export function channelOfList(path: string): string {
  const words = spaced(path)
    .replace(/\b(do ?not|no)(?=\w)/g, '$1 ')
    .replace(/\bmail(ing)? ?(list|chimp|jet|gun)\b/g, '');
  const isDirect = (kind: string) => !['visit', 'web', 'app'].includes(kind);
  return channelsIn(words).kinds.filter(isDirect).join('; ');
}

export const mayBeNamedAsList = (path: string) =>
  (hasListWord(path) || DOUBTFUL.test(spaced(path))) && !WELCOME.test(leafOf(path));
export const explainsItsClients = (path: string) =>
  EXPLAINED.test(spaced(path)) || WELCOME.test(leafOf(path));
export const isNamedAsOrdinary = (path: string) =>
  explainsItsClients(path) || CLUTTER.test(spaced(path));
export const isNamedAsPeople = (name: string) => PEOPLE.test(spaced(name));
export const isNamedAsScores = (name: string) =>
  /\b(offers|scores|returns|profits|probabilities|propensit\w*|predictions)\b/.test(spaced(name));
export const isNamedAsTable = (name: string) =>
  !!tableRoleOf(name) || ruleRolesOf(name).length > 0 || isNamedAsList(name);

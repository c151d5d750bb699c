// Lists and columns of opt-outs, in the shapes that marketing systems export them.
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  applyOptOuts,
  optOutListsOf,
  previewCampaign,
  readOptOutLists,
} from '../../solver-worker/formats/campaign';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { suppressionsOfClient } from '../../solver-worker/model/suppression';
import { notesOf, offersOf, read, refused } from './campaign-support';
import { folderWith, refusal, workbookWith, zipOf } from './support';

const IDS = ['K11', 'K12', 'K13'];
const PEOPLE = [
  'ida@example.org,+44 7700 900101',
  'Jon@Example.org,07700 900102',
  'kai@mail.rival.example,(202) 555-0103',
];
const offers = (ids = IDS, channels = ['Newsletter', 'Outbound call']) =>
  [
    'Client ID,Product,Channel,Date,Cost,Return',
    ...ids.flatMap((id) =>
      channels.map((channel, at) => `${id},P${at},${channel},2027-05-1${at},1,9`),
    ),
  ].join('\n');
const clients = (header = '', cells = ['', '', ''], ids = IDS) =>
  [
    `Client ID,Email,Mobile${header && `,${header}`}`,
    ...ids.map((id, at) => `${id},${PEOPLE[at]}${header && `,${cells[at]}`}`),
  ].join('\n');
const BASE = { 'offers.csv': offers(), 'clients.csv': clients() };
const hash = (name, text) => createHash(name).update(text).digest('hex');

/** For each client: e while the email is possible, and c while the call is. */
const reach = ({ eligible }) =>
  IDS.map((_, at) => (eligible[2 * at] ? 'e' : '-') + (eligible[2 * at + 1] ? 'c' : '-')).join(' ');
const left = async (files, options = {}) => reach(await read({ ...BASE, ...files }, options));
const refusalOf = (files, options = {}) => refused({ ...BASE, ...files }, options);

const [NOT_JON, NO_EMAIL, NO_CALL, ALL] = ['ec -- ec', 'ec -c ec', 'ec e- ec', 'ec ec ec'];

test.each([
  ['Email Marketing Status', 'subscribed', 'cleaned', NO_EMAIL],
  ['Status', 'Active', 'Unsubscribed', NOT_JON],
  ['UNSUB_TIME', '', '2026-10-01 09:00:00', NOT_JON],
  ['Unsubscribed from all email', '', 'true', NO_EMAIL],
  ['Opted out of email: Marketing Information', 'false', 'true', NO_EMAIL],
  ['Email hard bounce reason', '', 'MAILBOX_FULL', NO_EMAIL],
  ['Invalid email address', '', 'true', NO_EMAIL],
  ['Marketing contact status', 'Marketing contact', 'Non-marketing contact', NOT_JON],
  ['hs_email_optout', 'false', 'true', NO_EMAIL],
  ['HasOptedOutOfEmail', '0', '1', NO_EMAIL],
  ['HASOPTEDOUTOFEMAIL', '0', '1', NO_EMAIL],
  ['DoNotCall', 'false', 'true', NO_CALL],
  ['donotphone', 'Allow', 'Do Not Allow', NO_CALL],
  ['EmailBouncedDate', '', '2026-10-01T09:00:00.000Z', NO_EMAIL],
  ['npsp__Deceased__c', 'false', 'true', NOT_JON],
  ['blackList', '0', '1', NOT_JON],
  ['blackListPhone', '0', '1', NO_CALL],
  ['No longer contact by email', 'No', 'Yes', NO_EMAIL],
  ['consents.marketing.email.val', 'y', 'n', NO_EMAIL],
  ['optInOut.globalOptout', 'false', 'true', NOT_JON],
  ['Email Marketing Consent', 'SUBSCRIBED', 'NEVER_SUBSCRIBED', NO_EMAIL],
  ['Email Suppressions', '[]', '"[{""reason"": ""HARD_BOUNCE""}]"', NO_EMAIL],
  ['email_subscribe,opted_in_to_emails_at', 'subscribed,', 'unsubscribed,', NO_EMAIL],
  ['Accepts Email Marketing,Accepts SMS Marketing', 'yes,no', 'no,no', NO_EMAIL],
  ['Email Status', 'Valid', 'Invalid', NO_EMAIL],
  ['Unsubscribed at', '0000-00-00 00:00:00', '2026-01-01', NOT_JON],
  ['Exclude from campaigns', 'no', 'yes', NOT_JON],
  ['Global Subscription Status', 'Soft Opt-In', 'Soft Opt-Out', NOT_JON],
  ['is_opt_out', '0', '1', NOT_JON],
  ['do_not_phone,do_not_trade,do_not_mail,do_not_email', '0,1,1,0', '1,0,0,0', NO_CALL],
  ['No Bulk Emails (User Opt Out)', '', '1', NO_EMAIL],
  ['Deceased Date', '', '2025-01-31', NOT_JON],
  ['Do not contact', '', 'phone', NO_CALL],
  ['Paused until', '2027-01-31', '2027-05-10', NO_EMAIL],
  ['pause_from_date,pause_to_date', ',', '2027-05-11,', NO_CALL],
])('the column %s with %j and %j leaves %s', async (header, stays, goes, expected) => {
  expect(await left({ 'clients.csv': clients(header, [stays, goes, stays]) })).toBe(expected);
});

test.each([
  ['Status', 'active', 'dormant'],
  ['Marital status', 'single', 'widowed'],
  ['Subscription status', 'trial', 'cancelled'],
  ['Unsubscribe rate', '0.1', '1'],
  ['Bounced payments', '0', '1'],
  ['Complain', '0', '1'],
  ['Cookie consent', 'yes', 'no'],
  ['OPTIN_TIME', '2026-01-05 10:00:00', ''],
  ['Consent source', 'web', ''],
])('the column %s only describes', async (header, one, other) => {
  expect(await left({ 'clients.csv': clients(header, [one, other, one]) })).toBe(ALL);
});

test.each([
  [
    'unsubscribed_members_export_9f.csv',
    'Email Address,OPTIN_TIME,UNSUB_TIME,UNSUB_REASON,LEID\njon@example.org,2026-01-01,2026-02-01,NORMAL,7',
  ],
  ['export.csv', 'Email Address,OPTIN_TIME,CLEAN_TIME\njon@example.org,2026-01-01,2026-02-01'],
  ['bounces.csv', 'status,reason,email,created\n5.1.1,unknown user,JON@example.org,1790000000'],
  ['spam-reports.txt', 'jon@example.org\nzoe@example.org'],
  ['suppression.csv', 'Email\nJon Roe <jon+news@example.org>'],
  ['suppression.csv', `sha256\n${hash('sha256', 'jon@example.org').toUpperCase()}`],
  ['suppression.csv', hash('md5', 'jon@example.org')],
  ['opt-outs.csv', 'Phone number\n+447700900102'],
  ['opt-outs.csv', '0044 7700 900102'],
  ['opt-outs.csv', 'Client ID,Email\nK99,jon@example.org\nK98,'],
  ['opt-outs.csv', 'Client ID,Channel\nk12,All channels'],
  ['opt-outs.csv', 'Opt-outs as of 2026-12-01\n\nClient ID,Reason\nK12,asked'],
  ['suppression.csv', 'Email,Status\nida@example.org,subscribed\njon@example.org,bounced'],
  [
    'All Subscribers.csv',
    'Subscriber Key,Email Address,Status\nK11,ida@example.org,Active\nS7,jon@example.org,Held\nK77,z@example.org,Unsubscribed',
  ],
  ['churn.csv', 'Client ID,Score,Opt out\nK11,0.1,no\nK12,0.2,yes'],
  ['history.csv', 'Client,Date,Product,Unsubscribed\nK12,2026-01-05,P0,yes'],
  ['unsubscribes.json', '{"data":[{"profile":{"email":"jon@example.org"}}]}'],
  ['suppression_list.csv', 'TYPE,VALUE\nEMAIL,jon@example.org\nDOMAIN,other.example'],
  [
    'audience.csv',
    'Email,Name,Marketing Consent\nida@example.org,I,SUBSCRIBED\njon@example.org,J,UNSUBSCRIBED\nkai@mail.rival.example,K,SUBSCRIBED',
  ],
  ['log.csv', 'email,event\nida@example.org,open\njon@example.org,unsubscribe'],
  ['dnc.csv', 'Client\n"K12; K98"\nK99'],
  ['unsubscribe history.csv', 'Client,Sent on,Segment\nK12,2026-01-05,old'],
  ['opt-outs after March.csv', 'Client,Segment\nK12,old'],
  ['contact options.csv', 'Client,Opt out\nK12,yes'],
  ['do-not-contact.md', 'K12'],
  ['crm.csv', 'id,user_id,status\n1,K12,unsubscribed\n2,K11,subscribed'],
  ['crm.csv', 'customer_id,external_id,Opt out\n71,K12,yes\n72,K11,no'],
  ['dnc.csv', 'Customer ID,WhoId\nZ71,K12'],
  ['unsubscribes.csv', 'From,To,Subject\njon@example.org,us@shop.example,stop'],
  [
    'texts.csv',
    'From,To,Body\n+447700900102,+447700900999,STOP\n+447700900101,+447700900999,Thanks',
  ],
  ['do-not-contact', 'K12'],
  ['do-not-contact.gz', gzipSync('K12')],
  ['deceased/2026/march.csv', 'Client ID\nK12'],
  ['exports/crm/opt-outs.csv', 'Client ID\nK12'],
  [
    'audience.zip',
    zipOf({
      'subscribed_members.csv': 'Email\nida@example.org',
      'unsubscribed_members.csv': 'Email\njon@example.org',
    }),
  ],
])('%s with %j removes its client', async (name, content) => {
  expect(await left({ [name]: content })).toBe(NOT_JON);
});

test.each([
  ['suppression.csv', 'Email\n*@rival.example', 'ec ec --'],
  ['suppression.csv', 'Phone\n12025550103', 'ec ec --'],
  ['do_not_call.csv', 'Client\nK12', NO_CALL],
  ['dnc.csv', 'Client,Do not email,Do not call\nK12,no,yes\nK13,no,no', NO_CALL],
  ['dnc.csv', 'Client,From,Until\nK12,2027-05-11,2027-05-11\nK13,,2027-05-09', NO_CALL],
  ['dnc.csv', 'Client\nK98\nK99', ALL],
  ['dnc.csv', 'Email\nzoe@example.org', ALL],
  ['dnc.csv', 'Client\n', ALL],
  ['feedback.csv', 'Client ID,Date\nK12,2026-01-01', ALL],
  ['extra.csv', 'Client ID,Balance\nK12,100', ALL],
  ['payments.csv', 'Client ID,Amount,Status\nK11,5,paid\nK12,9,bounced', ALL],
  ['unsubscribe rates.csv', 'Month,Sent,Unsubscribes\n2026-01,900,3', ALL],
  ['opt-out policy.pdf', '%PDF', ALL],
  ['lists/Control group - do not send/mail.csv', 'Client ID\nK12', ALL],
])('%s with %j leaves %s', async (name, content, expected) => {
  expect(await left({ [name]: content })).toBe(expected);
});

test('a workbook of opt-outs counts beside CSV files', async () => {
  const folder = folderWith(BASE);
  await workbookWith(
    { Sheet1: [['Client'], ['K12']], Sheet2: [] },
    join(folder, 'suppression.xlsx'),
  );
  expect(reach(await openInstance(folder))).toBe(NOT_JON);
});

test('a list beside a workbook is asked about, whatever its name', async () => {
  const folder = folderWith({ 'temp.csv': 'Client ID\nK12' });
  const path = await workbookWith(
    {
      Offers: offers()
        .split('\n')
        .map((it) => it.split(',')),
    },
    join(folder, 'spring.xlsx'),
  );
  expect(await refusal(openInstance(path))).toMatch(/temp.csv: this table names 1 client/);
});

test.each([
  ['export_0412.csv', 'id,date,reason,Agent\nK12,2026-04-12,moved,7'],
  ['export_0412.csv', 'Client ID,Team,Ticket ID\nK12,north,4411'],
  [
    'feedback.csv',
    `Client ID,Stars,Text\n${'K11,5,fine\n'.repeat(500)}K12,1,please unsubscribe me`,
  ],
  ['survey.csv', 'Email,Complaint\nida@example.org,no\njon@example.org,yes'],
])('%s is asked about, since it may be a list (%#)', async (name, text) => {
  expect(await refusalOf({ [name]: text })).toContain(`--answer "${name}=suppress"`);
  expect(await left({ [name]: text }, { unused: [name] })).toBe(ALL);
});

test.each([
  ['orders.csv', 'Client ID,Amount,Return reason\nK12,40,too small'],
  ['segments.csv', 'Client ID,Segment\nK12,gold'],
  ['extract.csv', 'Client ID,Team\nK11,north\nK12,north\nK13,south'],
  ['feedback.csv', 'Client ID,Text\nK12,fine\nK99,unsubscribe me'],
])('%s only describes', async (name, text) => {
  expect(await left({ [name]: text })).toBe(ALL);
});

describe('a crowded folder', () => {
  const many = (count, name, text) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [name(at), text]));

  test('is searched past hundreds of files', async () => {
    const files = {
      ...many(310, (at) => `old/a${at}.csv`, 'x,y\n1,2'),
      'old/z.csv': 'Client\nK12',
    };
    expect(await refusalOf(files)).toContain('--answer "old/z.csv=suppress"');
  });

  test('is refused where the search ends', async () => {
    const files = { [`${'old/'.repeat(17)}z.csv`]: 'Client\nK12' };
    expect(await refusalOf(files)).toMatch(/too much to search.*--unused "?old/s);
    expect(await left(files, { unused: ['old'] })).toBe(ALL);
  });

  test('may hold any number of benchmark instances', async () => {
    const text = '1 1 0.1\n2 5 1\n1\n9\n0\n';
    expect(await left(many(2010, (at) => `bench/i${at}.txt`, text))).toBe(ALL);
  });

  test('is searched beside a workbook too', async () => {
    const folder = folderWith({
      ...many(40, (at) => `a${at}.csv`, 'x,y\n1,2'),
      'z.csv': 'Client\nK12',
    });
    const rows = offers()
      .split('\n')
      .map((it) => it.split(','));
    const path = await workbookWith({ Offers: rows }, join(folder, 'spring.xlsx'));
    expect(await refusal(openInstance(path))).toContain('--answer "z.csv=suppress"');
    expect(reach(await openInstance(path, { answers: { 'z.csv': 'suppress' } }))).toBe(NOT_JON);
  });
});

test.each([
  ['no forbids', NO_CALL],
  ['yes forbids', 'e- ec e-'],
  ['contact', ALL],
])('a yes or no under a channel in the clients is a question: %s', async (answer, expected) => {
  const files = { 'clients.csv': clients('Call,Fax', ['yes,no', 'no,no', 'yes,yes']) };
  expect(await refusalOf(files)).toContain(`--answer "Call=${answer}"`);
  expect(await left(files, { answers: { Call: answer } })).toBe(expected);
});

test('consent may be given in several tables, each of some clients', async () => {
  const files = {
    'north.csv': 'Client ID,Consent\nK11,yes\nK12,',
    'south.csv': 'Client ID,Consent\nK13,yes',
  };
  expect(await left(files)).toBe(NOT_JON);
});

test.each([
  ['dnc.csv', 'Client,Email,Call\nK12,N,Y', 'yes forbids'],
  ['preferences.csv', 'Client,Email,Call\nK11,Y,Y\nK12,Y,N\nK13,Y,Y', 'no forbids'],
])('a yes or no under each channel in %s is a question', async (name, text, answer) => {
  expect(await refusalOf({ [name]: text })).toContain(`--answer "${name}=${answer}"`);
  expect(await left({ [name]: text }, { answers: { [name]: answer } })).toBe(NO_CALL);
});

test('a dated opt-out holds for offers without dates, unless the campaign goes out at another time', async () => {
  const files = {
    'offers.csv': 'Client,Product,Return\nA,Loan,1\nB,Loan,1',
    'dnc.csv': 'Client,Until\nA,2027-05-01',
  };
  const on = async (campaignDate) => offersOf(await read(files, { campaignDate })).length;
  expect([await on(undefined), await on('2027-05-01'), await on('2027-05-02')]).toEqual([1, 1, 2]);
});

describe('what cannot be read, and could be a list, stops the run', () => {
  test.each([
    ['do-not-contact.csv', ''],
    ['rules.csv', ''],
    ['crm.csv.gz', gzipSync('Client ID,Opt out\nK12,yes').subarray(0, -12)],
    ['optouts.zip', zipOf({ 'a.csv': 'K12' }).subarray(0, 40)],
    ['unsubscribes.pdf', '%PDF'],
    ['crm export.7z', '7z'],
    ['optouts/march.xls', 'x'],
  ])('%s', async (name, content) => {
    expect(await refusalOf({ [name]: content })).toContain(`--unused "${name}"`);
    expect(await left({ [name]: content }, { unused: [name] })).toBe(ALL);
  });

  test('an empty folder of opt-outs', async () => {
    const folder = folderWith(BASE);
    mkdirSync(join(folder, 'optouts'));
    expect(await refusal(openInstance(folder))).toMatch(/optouts: it is empty/);
  });
});

const NUMBERED = { 'offers.csv': offers(['1', '2', '3']), 'clients.csv': 'Client ID\n1\n2\n3' };

test.each([
  ['a key of two', { ...NUMBERED, 'dnc.csv': 'id,lead_id\n1,2' }, 'lead_id', NOT_JON],
  [
    'a row number beside emails',
    { ...NUMBERED, 'dnc.csv': 'id,email\n2,jon@example.org' },
    'id',
    NOT_JON,
  ],
  [
    'emails, where the clients have none',
    { 'clients.csv': null, 'dnc.csv': 'Email\njon@example.org' },
    'skip',
    ALL,
  ],
  ['IDs of another form', { 'dnc.csv': 'Client\nCRM-0012' }, 'skip', ALL],
  [
    'an unknown status',
    { 'clients.csv': clients('Status', ['active', 'frozen', 'unsubscribed']) },
    'suppress',
    'ec -- --',
  ],
  [
    'a status that may clear a row',
    { 'dnc.csv': 'Client,Status\nK12,Active\nK99,Expired' },
    'describes',
    NOT_JON,
  ],
  [
    'a tag',
    { 'clients.csv': clients('Tags', ['vip', 'vip; do-not-contact', '']) },
    'suppress',
    NOT_JON,
  ],
  [
    'a remark',
    { 'clients.csv': clients('Notes', ['', 'Asked us not to contact him', '']) },
    'suppress',
    NOT_JON,
  ],
  [
    '"mail" without letters',
    { 'clients.csv': clients('Mail opt out', ['', 'x', '']) },
    'Newsletter',
    NO_EMAIL,
  ],
  [
    'a bare list of emails',
    { 'from Bo.csv': 'Email,Created\njon@example.org,2026-10-01' },
    'suppress',
    NOT_JON,
  ],
  ['an unknown channel', { 'dnc.csv': 'Client,Channel\nK12,TLM' }, 'Outbound call', NO_CALL],
  [
    "a campaign's unknown channel",
    { 'offers.csv': offers(IDS, ['email', 'Partner X']), 'do_not_email.csv': 'K12' },
    'email',
    NOT_JON,
  ],
  ['a bare list', { 'from Anna.csv': 'Client ID,Date\nK12,2026-10-01' }, 'suppress', NOT_JON],
  [
    "another campaign's list",
    { 'march/offers.csv': offers(), 'march/dnc.csv': 'K12' },
    'suppress',
    NOT_JON,
  ],
])('%s is a question', async (_, files, answer, expected) => {
  const folder = folderWith({ ...BASE, ...files });
  const { fault } = await previewCampaign(folder);
  const { question } = fault.remedies.find((it) => it.answer === answer);
  expect(await refusal(openInstance(folder))).toContain(`--answer "${question}=${answer}"`);
  expect(reach(await openInstance(folder, { answers: { [question]: answer } }))).toBe(expected);
});

test("a row's own number is no key where its email says otherwise", async () => {
  const files = {
    ...NUMBERED,
    'clients.csv': clients('', [], ['1', '2', '3']),
    'unsubscribes.csv': 'id,email\n1,jon@example.org',
  };
  expect(await left(files)).toBe(NOT_JON);
});

test('long IDs that have been rounded are refused', async () => {
  const ids = ['1234567890123456001', '1234567890123466001', '1234567890123476001'];
  const files = {
    'offers.csv': offers(ids),
    'clients.csv': null,
    'dnc.csv': 'Client\n1234567890123460000',
  };
  expect(await refusalOf(files)).toMatch(/rounded the ID/);
});

test('a rule that forbids by a column confines it, and says so; blanks are still no consent', async () => {
  const instance = await read({
    ...BASE,
    'clients.csv': clients('Consent', ['yes', 'no', '']),
    'rules.csv': 'Rule,Max,Consent,Channel\nNo calls,0,no,Outbound call',
  });
  expect(reach(instance)).toBe('ec e- --');
  expect(notesOf(instance)).toContain('The rule "No calls" says what "Consent"');
});

describe('reasons', () => {
  const files = {
    ...BASE,
    'clients.csv': clients('Do not call', ['', 'yes', 'yes']),
    'dnc.csv': 'Client\nK12\nK99',
  };

  test('are kept for each client, and counted by source', async () => {
    const instance = await read(files);
    expect(instance.suppression.sources).toEqual([
      {
        source: 'Do not call in clients.csv',
        table: 'clients.csv',
        column: 'Do not call',
        clients: 2,
        offers: 2,
      },
      { source: 'dnc.csv', table: 'dnc.csv', column: null, clients: 1, offers: 1 },
    ]);
    expect([0, 1, 2].map((client) => suppressionsOfClient(instance, client).length)).toEqual([
      0, 2, 1,
    ]);
    expect(instance.notes[0]).toContain('removes 2 offers');
  });

  test('grow by a late list, which says what it newly forbids', async () => {
    const instance = await read(files);
    const lists = await readOptOutLists(
      join(
        folderWith({ 'new.zip': zipOf({ 'a.csv': 'Email\nida@example.org\njon@example.org' }) }),
        'new.zip',
      ),
    );
    const late = await applyOptOuts(instance, lists);
    expect([reach(instance), reach(late.instance), [...late.forbidden.offers]]).toEqual([
      'ec -- e-',
      '-- -- e-',
      [0, 1],
    ]);
    expect(suppressionsOfClient(late.instance, 0)[0].source).toBe('new.zip/a.csv');
    expect(reach((await applyOptOuts(instance, [{ ...lists[0], except: ['K11'] }])).instance)).toBe(
      'ec -- e-',
    );
  });

  test("outlast the campaign's files as lists", async () => {
    const paused = { ...files, 'crm.csv': 'Client ID,Paused until\nK11,2027-05-10' };
    const optOuts = await optOutListsOf(folderWith(paused));
    expect([await left(paused), await left({}, { optOuts })]).toEqual(['-c -- e-', '-c -- e-']);
  });

  test('as lists reach no further than their columns did', async () => {
    const rows = offers()
      .split('\n')
      .map((line, at) => `${line},${['Opt out', 'no', 'yes'][at] ?? 'no'}`);
    const rules = 'Rule,Max,Consent,Channel\nNo calls,0,no,Outbound call';
    const own = {
      'offers.csv': rows.join('\n'),
      'clients.csv': clients('Consent', ['yes', 'no', 'yes']),
      'rules.csv': rules,
    };
    const optOuts = await optOutListsOf(folderWith(own));
    expect([await left(own, { optOuts }), await left({}, { optOuts })]).toEqual([
      'e- e- ec',
      'e- ec ec',
    ]);
  });

  test('are previewed with every column of yes, no or statuses', async () => {
    const { permissions, channels } = await previewCampaign(
      folderWith({ ...BASE, 'clients.csv': clients('Active,Age', ['yes,40', 'no,50', 'yes,60']) }),
    );
    expect(permissions).toMatchObject([
      {
        header: 'Active',
        role: 'attribute',
        values: [
          { text: 'yes', rows: 2 },
          { text: 'no', rows: 1 },
        ],
      },
    ]);
    expect(channels).toEqual(['Newsletter', 'Outbound call']);
  });
});

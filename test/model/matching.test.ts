import { expect, test } from 'vitest';
import { ChannelMatcher, channelsIn, ClientMatcher } from '../../solver-worker/model/matching';

const IDS = ['00700', 'C2', '1234567', '07', '007', '0035g00000AbCdEAAZ', 'a7X', 'A7x'];

test.each([
  ['700', ['00700']],
  ["'00700", ['00700']],
  ['="00700"', ['00700']],
  ['c2', ['C2']],
  ['1234567.0', ['1234567']],
  ['1,234,567', ['1234567']],
  ['0035g00000AbCdE', ['0035g00000AbCdEAAZ']],
  ['7', ['07', '007']],
  ['a7X', ['a7X']],
  ['C3', []],
])('the ID %s may mean %j', (id, meant) => {
  const matcher = new ClientMatcher(IDS);
  expect(matcher.findAll(id).map((it) => IDS[it])).toEqual(meant);
  expect(IDS[matcher.find(id)]).toBe(meant.length === 1 ? meant[0] : undefined);
});

test.each([
  ['Outbound call', ['call']],
  ['E-Mail', ['email']],
  ['Direct mail', ['post']],
  ['blackListPostalMail', ['post']],
  ['Mobile push', ['push']],
  ['Mobile', ['sms', 'call', 'whatsapp']],
  ['Partner X', []],
])('%s is a channel of the kinds %j', (name, kinds) => {
  expect(channelsIn(name).kinds).toEqual(kinds);
});

test('a channel is found by its kind only where it is the one of that kind', () => {
  expect(new ChannelMatcher(['Newsletter', 'Outbound call']).find('phone')).toBe(1);
  expect(new ChannelMatcher(['Call', 'Call centre']).find('phone')).toBeUndefined();
});

import { expect, test } from 'vitest';
import { applied } from './support';

test('a listed client whose opt-out is left blank is not contacted', async () => {
  const { eligible } = await applied({ 'do_not_contact.csv': 'Client,Opt out\nC2,\n41,no' });
  expect(eligible.join('')).toBe('1111' + '0000' + '1111');
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdSieve } from '../../solver-worker/measuring/id-sieve';
import { ClientMatcher } from '../../solver-worker/model/matching';
import { packTexts } from '../../solver-worker/model/text-column';

const IDS = fc.oneof(
  fc.nat().map(String),
  fc.bigInt(0n, 10n ** 15n).map(String),
  fc.uuid(),
  fc.stringMatching(/^[A-Za-z_][A-Za-z\d_-]{0,9}$/),
  fc.stringMatching(/^003[A-Za-z\d]{2}0[A-Za-z\d]{9}[A-Z]{3}$/),
);
const SPELLINGS = fc.constantFrom(
  (id) => id,
  (id) => id.toUpperCase(),
  (id) => `00${id}`,
  (id) => `${id}.0`,
  (id) => `'${id}`,
  (id) => id.replaceAll('-', ''),
  (id) => id.slice(0, 15),
);

/** As a table of text hands the ID over: as a number if it is written like one, or else as bytes. */
function excludes(sieve, id) {
  const number = String(Number(id)) === id ? Number(id) : NaN;
  const cell = { numbers: [number], codes: [~0], bytes: Buffer.from(`${id}\n`) };
  return sieve.sift({ start: 0, end: 1, capacity: 1, ...cell }, 0)[0] === 0;
}

test('the sieve never excludes an ID that the matcher would find', () => {
  const property = fc.property(IDS, SPELLINGS, SPELLINGS, (id, listed, sold) => {
    const isFound = new ClientMatcher([listed(id)]).find(sold(id)) === 0;
    return !(isFound && excludes(new IdSieve(packTexts([listed(id)])), sold(id)));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test('it excludes nearly all others', () => {
  const ids = Array.from({ length: 4000 }, (_, at) => (at % 4 < 2 ? `C${at}` : String(at)));
  const sieve = new IdSieve(packTexts(ids.filter((_, at) => at % 2 === 0)));
  expect(ids.filter((id) => excludes(sieve, id)).length).toBeGreaterThan(1990);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawCampaign } from '../../solver-worker/generators/campaign/campaign';
import { generateInstance } from '../../solver-worker/generators/generate';
import { completeSpec, RULE_SETS } from '../../solver-worker/generators/spec';
import { checkPlan } from '../../solver-worker/model/checker';
import { hasAlternativeOffers, offerCount } from '../../solver-worker/model/offers';
import { requireValidRules } from '../../solver-worker/model/scope';

const spec = (rest) => ({ family: 'campaign', clients: 2000, products: 30, ...rest });

describe('campaigns with rules', () => {
  test('have valid rules and a feasible plan, at any size and under any mix of rule sets', () => {
    const specs = fc.record({
      clients: fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 9, max: 400 })),
      products: fc.integer({ min: 1, max: 40 }),
      density: fc.constantFrom(0.05, 0.3, 1),
      branches: fc.integer({ min: 1, max: 30 }),
      rules: fc.subarray([...RULE_SETS], { minLength: 1 }),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(specs, (drawn) => {
        const { instance, reference } = drawCampaign(completeSpec(spec(drawn)));
        requireValidRules(instance);
        expect(checkPlan(instance, reference).violations).toEqual([]);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('repeat with their seed', () => {
    const draw = (seed) => generateInstance(spec({ clients: 50, rules: [...RULE_SETS], seed }));
    expect(draw(3)).toEqual(draw(3));
    expect(draw(3).returns).not.toEqual(draw(4).returns);
  });

  test.each([
    [{ offersPerClient: 7.5 }, 15_000],
    [{ density: 0.2, rules: ['households'] }, 12_000],
    [{ density: 1 }, 60_000],
  ])('have as many offers as %o asks for', (choice, offers) => {
    expect(offerCount(generateInstance(spec(choice))) / offers).toBeCloseTo(1, 1);
  });

  test('hold every kind of rule between them', () => {
    const instance = generateInstance(spec({ rules: [...RULE_SETS] }));
    const has = (part) => expect(instance.rules).toContainEqual(expect.objectContaining(part));
    for (const kind of ['conflict', 'only-with']) has({ kind });
    for (const form of ['average', 'share']) has({ form });
    for (const per of ['Household', 'Branch']) has({ per: [per] });
    has({ per: ['Client'], min: 1 });
    has({ withinDays: 30 });
    has({ measure: 'responses', penalty: expect.any(Number) });
    expect(instance.history?.client.length).toBeGreaterThan(0);
    expect(instance.eligible).toContain(0);
    expect(instance.pairs).toHaveLength(6);
    expect(instance.hurdle).toBeGreaterThan(0);
    expect(hasAlternativeOffers(instance)).toBe(true);
  });

  test.each([
    [{ offersPerClient: 5, density: 0.1 }, 'not both'],
    [{ offersPerClient: 31 }, 'cannot exceed the 30 products'],
    [{ rules: ['weather'] }, 'telecom, households, products, policies'],
    [{ clients: 10_000_000, density: 1 }, '300,000,000 offers'],
  ])('refuse %o', (choice, cause) => {
    expect(() => completeSpec(spec(choice))).toThrow(cause);
  });
});

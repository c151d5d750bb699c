// Time of explaining a campaign with rules: npx tsx test/bench/understanding.ts [clients] [products] [rule sets] [steps]
import { breakDown, calendarOf } from '../../solver-worker/analysis/breakdown';
import { clashLines } from '../../solver-worker/analysis/clash/clash';
import { explainPlan } from '../../solver-worker/analysis/explain-plan';
import { OfferReasons } from '../../solver-worker/analysis/offer-reasons';
import { rankByScore } from '../../solver-worker/analysis/ranking';
import { drawCampaign } from '../../solver-worker/generators/campaign/campaign';
import { completeSpec } from '../../solver-worker/generators/spec';
import { checkPlan } from '../../solver-worker/model/checker';
import { RESULT_JOBS } from '../../solver-worker/threads/jobs/results';

const [clients = 200_000, products = 125, sets = 'telecom', only = ''] = process.argv.slice(2);
const spec = { family: 'campaign', clients: +clients, products: +products, rules: sets.split(',') };
const { instance, reference: plan } = drawCampaign(completeSpec(spec));
const { offers, offerCost, objective } = checkPlan(instance, plan);

/** Asks for the reference plan's offers at a tenth of its spend. */
const impossible = {
  ...instance,
  rules: [
    ...instance.rules,
    { kind: 'limit', name: 'Reach', measure: 'offers', min: 2 * offers },
    { kind: 'limit', name: 'Thrift', measure: 'spend', max: Math.round(offerCost / 10) },
  ],
};
let reasons;
// Each step gets a copy, as a worker does, so that none finds the rules already resolved.
const steps = {
  'explain the plan': () => void explainPlan({ ...instance }, plan, null),
  'break down by channel': () => void breakDown({ ...instance }, plan, 'Channel'),
  calendar: () => void calendarOf({ ...instance }, plan),
  'reasons, first client': () =>
    void (reasons = new OfferReasons({ ...instance }, plan, null)).of(0),
  'reasons, next client': () => void reasons.of(instance.clients - 1),
  'rank by score': () => {
    const { report } = rankByScore({ ...instance });
    const verdict = report.violations[0]?.message ?? 'It keeps the rules.';
    return `${report.objective.toFixed(0)}, against the reference’s ${objective.toFixed(0)}. ${verdict}`;
  },
  'explain a clash': async () => {
    const context = { stopRequested: () => false };
    return clashLines(
      await RESULT_JOBS.explainClash({ instance: impossible, threads: 1 }, context),
    ).join('\n  ');
  },
};
console.log(
  `${instance.clients} clients, ${instance.eligible.length} offers, ${instance.rules.length} rules`,
);
for (const [name, step] of Object.entries(steps).filter(([name]) => new RegExp(only).test(name))) {
  const before = process.cpuUsage();
  const outcome = await step();
  const { user, system } = process.cpuUsage(before);
  console.log(
    `${name}: ${((user + system) / 1000).toFixed(0)} ms of CPU${outcome ? `\n  ${outcome}` : ''}`,
  );
}

import { clientLabel, productLabel } from '../../solver-worker/model/instance';
import { forEachOffer } from '../../solver-worker/model/offers';
import { newProject } from './new-project';
import { solveAll } from './support';

export const MARCH = 'Client,Product,Score\nA,Card,0.5\nA,Loan,0.1\nB,Loan,0.4\nC,Card,0.001\n';
export const APRIL = 'Client,Product,Score\nC,Card,0.3\nD,Loan,0.2\nA,Card,0.5\nA,Loan,0.05\n';

export const TYPED = {
  Products: [
    ['Product', 'Cost', 'Value'],
    ['Card', '1', '100'],
    ['Loan', '2', '100'],
  ],
};

export const REST = {
  name: 'Our rules',
  rules: [
    { kind: 'limit', name: 'Rest', measure: 'offers', per: ['Client'], max: 1, withinDays: 45 },
  ],
};

export async function offersOf({ runs }, ref) {
  const { instance, plan } = await runs.open(ref);
  const offers = [];
  forEachOffer(instance, plan.offers, (_, client, product) =>
    offers.push(`${clientLabel(instance, client)} ${productLabel(instance, product)}`),
  );
  return offers;
}

export const solve = async (services, projectId, path) =>
  (await solveAll(services, projectId, [path], { scenario: REST }))[0];

/** A lone file of scores, solved under a contact policy: A gets Card, and B gets Loan. */
export async function solvedMarch(files = {}) {
  const project = await newProject({ 'march.csv': MARCH, ...files });
  const { services, projectId } = project;
  const campaign = { projectId, path: 'march.csv' };
  await services.projects.setReadOptions(campaign, { typed: TYPED });
  await services.projects.saveScenario(projectId, REST);
  const march = await solve(services, projectId, 'march.csv');
  const markSent = (controlGroup = null) =>
    services.history.markSent(march, { startDate: '2027-03-01', controlGroup });
  return { ...project, campaign, march, markSent };
}

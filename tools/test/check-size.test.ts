import { expect, it } from 'vitest';
import { rejectionRates } from '../scripts/check-size.mjs';

const DRAWS = 1000;
/** 3.5 standard errors of a rate of 5%. */
const MARGIN = 3.5 * Math.sqrt((0.05 * 0.95) / DRAWS);

it.each([
  ['heteroskedasticity', { n: 1000, vcov: 'hc1' }],
  ['clustering', { n: 1200, clusters: 400 }],
])('under %s with weak instruments, the robust tests keep their size and the iid test does not', (_, design) => {
  const { 'CLR, iid': iid, ...robust } = rejectionRates(design, DRAWS);
  expect(iid.rate).toBeGreaterThan(0.05 + MARGIN);
  for (const [name, { rate }] of Object.entries(robust)) expect(Math.abs(rate - 0.05), name).toBeLessThan(MARGIN);
});

it('over-rejects with ten clusters, less so with F critical values', () => {
  const rates = rejectionRates({ n: 50, clusters: 10 }, DRAWS);
  expect(rates.AR.rate).toBeGreaterThan(rates['AR, small'].rate + MARGIN);
  expect(rates['AR, small'].rate).toBeGreaterThan(0.05 + MARGIN);
});

// Prints the table of rejection rates in docs/check.md: node tools/scripts/check-size.mjs (after npm run build).
import { fileURLToPath } from 'node:url';
import { CLR, rejectsSample, robustTest } from '@weak-iv/core';
import { createStream, rateSe } from '@weak-iv/sims';

const INSTRUMENTS = 3;
const RHO = 0.8;

/** A series of unit variance: half of it shared within clusters, or an AR(1), or independent. */
function series(random, { n, clusters, persistence = 0 }) {
  const values = new Float64Array(n);
  let shared = 0;
  for (let i = 0; i < n; i++) {
    if (clusters && i % (n / clusters) === 0) shared = random.normal();
    const own = random.normal();
    if (clusters) values[i] = Math.SQRT1_2 * (shared + own);
    else values[i] = i === 0 ? own : persistence * values[i - 1] + Math.sqrt(1 - persistence ** 2) * own;
  }
  return values;
}

/** beta = 0, and the first instrument alone matters, with n pi^2 = 3. The errors' scale grows with its size. */
function draw(random, design) {
  const z = Array.from({ length: INSTRUMENTS }, () => series(random, design));
  const [u, other] = [series(random, design), series(random, design)];
  const scale = z[0].map((value) => Math.sqrt((1 + value * value) / 2));
  const pi = Math.sqrt(INSTRUMENTS / design.n);
  const x = u.map((value, i) => pi * z[0][i] + scale[i] * (RHO * value + Math.sqrt(1 - RHO * RHO) * other[i]));
  return { y: u.map((value, i) => scale[i] * value), x, z, controls: [new Float64Array(design.n).fill(1)] };
}

/** How often each test rejects the true null at 5%, with the standard error. */
export function rejectionRates(design, draws) {
  const { n, clusters, vcov } = design;
  const options = clusters ? { clusters: (row) => Math.floor(row / (n / clusters)) } : { vcov };
  const robust = (name, small) => robustTest(name, { ...options, small, name: small ? `${name}, small` : name });
  const tests = [
    { ...CLR, name: 'CLR, iid' },
    robust('AR'),
    robust('LM'),
    robust('CLR'),
    robust('AR', true),
    robust('LM', true),
  ];
  const random = createStream(1, 'check-size', JSON.stringify(design));
  const counts = tests.map(() => 0);
  for (let i = 0; i < draws; i++) {
    const sample = draw(random, design);
    tests.forEach((test, j) => (counts[j] += rejectsSample(test, sample, { beta0: 0 })));
  }
  return Object.fromEntries(
    tests.map(({ name }, j) => [name, { rate: counts[j] / draws, se: rateSe(counts[j] / draws, draws) }]),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const designs = {
    'hc1, n = 1,000': { n: 1000, vcov: 'hc1' },
    'hc1, n = 100': { n: 100, vcov: 'hc1' },
    '200 clusters of 5': { n: 1000, clusters: 200 },
    '50 clusters of 5': { n: 250, clusters: 50 },
    '20 clusters of 5': { n: 100, clusters: 20 },
    '10 clusters of 5': { n: 50, clusters: 10 },
    'hac:6, n = 500': { n: 500, persistence: 0.5, vcov: 'hac:6' },
  };
  Object.entries(designs).forEach(([label, design], row) => {
    const rates = rejectionRates(design, 10_000);
    if (row === 0) console.log(`| Design | ${Object.keys(rates).join(' | ')} |\n|${' --- |'.repeat(7)}`);
    const cells = Object.values(rates).map(({ rate, se }) => `${(100 * rate).toFixed(1)} (${(100 * se).toFixed(1)})`);
    console.log(`| ${label} | ${cells.join(' | ')} |`);
  });
}

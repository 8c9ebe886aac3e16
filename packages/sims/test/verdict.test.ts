import { expect, it } from 'vitest';
import { biasCheck, createStream, exactCheck, rateAgrees, sizeCheck } from '../src/index.js';

const printed = (rate) => ({ rate, unit: 0.001, draws: 10_000 });

it('draws the line at 3.5 standard errors of both simulations', () => {
  // At one half, the standard error of the difference is 0.5 sqrt(1 / 10000 + 1 / 100000) = 0.00524.
  expect([0.518, 0.519, 0.482, 0.481].map((rate) => rateAgrees(printed(rate), 0.5, 100_000))).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

it('uses exact counts near 0 and 100%', () => {
  expect([1, 0.9993, 0.998].map((rate) => rateAgrees(printed(1), rate, 100_000))).toEqual([true, true, false]);
  expect([0, 0.001, 0.003].map((rate) => rateAgrees(printed(rate), 0.0002, 100_000))).toEqual([true, true, false]);
  expect(rateAgrees(printed(0.999), 1, 100_000)).toBe(false);
});

it('rarely fails two honest simulations', () => {
  const random = createStream(1, 'verdicts');
  const rate = (p, draws) => p + random.normal() * Math.sqrt((p * (1 - p)) / draws);
  const failures = Array.from({ length: 40_000 }, () =>
    rateAgrees(printed(Number(rate(0.06, 1e4).toFixed(3))), rate(0.06, 1e5), 1e5),
  ).filter((ok) => !ok);
  expect(failures.length).toBeGreaterThan(3);
  expect(failures.length).toBeLessThan(40);
});

it('every shape of claim can fail', () => {
  const rows = (...powers) => powers.map((power) => ({ power, se: 0.0007, alpha: 0.05, draws: 100_000 }));
  expect([rows(0.05, 0.052), rows(0.05, 0.047)].map((given) => sizeCheck('id', given, () => '').verdict)).toEqual([
    'reproduced',
    'differs',
  ]);
  expect(
    (['biased', 'unbiased'] as const).map((claim) => biasCheck('id', claim, rows(0.5, 0.04), () => '').verdict),
  ).toEqual(['reproduced', 'differs']);
  expect([0.974, 0.945].map((value) => exactCheck('id', 0.97, 0.01, value, '').verdict)).toEqual([
    'reproduced',
    'differs',
  ]);
});

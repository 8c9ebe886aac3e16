// Section 4: size, bias, and the relation of CT-LIML to CLR.
import { CLR, CT, ESTIMATORS, type InvariantTest, defineTest, linspace, tStatistic } from '@weak-iv/core';
import {
  type Check,
  type Claim,
  type DifferenceRow,
  type PowerRow,
  biasCheck,
  casesStudy,
  compare,
  defineClaim,
  experimentStudy,
  fixedOmega,
  largest,
  rateSe,
  runStudy,
  seedAndDraws,
  simulatedCriticalValues,
  sizeCheck,
  verdictOf,
  withinError,
} from '@weak-iv/sims';
import { powerParameters, powerStudy, scaledBeta } from './power-figures.js';

const THESIS_DRAWS = 1_000;

const at = (row: PowerRow | DifferenceRow): string =>
  `at ρ = ${row.rho}, k = ${row.k}, λ/k = ${row.lambda / row.k}, β√λ = ${scaledBeta(row)}`;

/** The largest fall in power between a point and one farther from the null on the same side of the same curve. */
function monotoneCheck(test: string, rows: readonly PowerRow[]): Check {
  const falls = rows.flatMap((near) =>
    rows
      .filter(
        (far) =>
          far.rho === near.rho &&
          far.k === near.k &&
          far.lambda === near.lambda &&
          far.beta * near.beta >= 0 &&
          Math.abs(far.beta) > Math.abs(near.beta),
      )
      .map((far) => ({ near, far, fall: near.power - far.power })),
  );
  const { near, far, fall } = largest(falls, (pair) => pair.fall);
  // The two points share draws, so this overstates the error.
  const se = Math.hypot(near.se, far.se);
  return {
    id: `mills/monotone/${test}`,
    printed: 0,
    computed: fall,
    se,
    verdict: verdictOf(fall <= 0 || withinError(fall, se)),
    reason: `Section 3 argues that power rises steadily on both sides of the null. This is the largest fall of ${test}: from ${near.power.toFixed(3)} ${at(near)} to ${far.power.toFixed(3)} at β√λ = ${scaledBeta(far)}.`,
  };
}

const designs = defineClaim({
  id: 'power',
  exhibit: 'section-4',
  studies: () => ({ power: powerStudy(powerParameters()) }),
  checks({ power }) {
    const of = (test: string): PowerRow[] => power.rows.filter((row) => row.test === test);
    const away = (test: string): PowerRow[] => of(test).filter((row) => row.beta !== 0);
    const bias = (test: string, claimed: 'biased' | 'unbiased'): Check =>
      biasCheck(
        `mills/${claimed}/${test}`,
        claimed,
        away(test),
        (lowest) =>
          `${test} is said to be ${claimed}. This is its lowest power off the null in the 36 designs, ${at(lowest)}.`,
      );
    const nearClr = (test: string): Check => {
      const worst = largest(compare(power, test, 'CLR'), (row) => Math.abs(row.difference));
      return {
        id: `mills/near-clr/${test}`,
        printed: 0,
        computed: worst.difference,
        se: worst.se,
        verdict: verdictOf(withinError(worst.difference, worst.se, rateSe(worst.secondPower, THESIS_DRAWS))),
        reason: `${test} is said to have nearly the power of CLR. This is the largest gap in the 36 designs. They are the same test, as LIML's t₀² is the LR statistic; the few draws that part them come from interpolating two tables of critical values.`,
      };
    };
    return [
      ...ESTIMATORS.map((estimator) => `CT-${estimator}`).flatMap((test) => [
        sizeCheck(
          `mills/size/${test}`,
          of(test).filter((row) => row.beta === 0),
          (worst) =>
            `${test} is said to have size 5%. This is its null rejection rate farthest from that in the 36 designs, ${at(worst)}.`,
        ),
        bias(test, 'unbiased'),
        monotoneCheck(test, of(test)),
      ]),
      bias('CW0-2SLS', 'biased'),
      bias('CW0-Fuller', 'biased'),
      bias('CW0-LIML', 'unbiased'),
      biasCheck(
        'mills/biased/CW0-2SLS/strong',
        'biased',
        away('CW0-2SLS').filter((row) => row.rho === 0.95 && row.k === 20 && row.lambda === 320),
        (lowest) =>
          `In Figure 4.1.2 the 2SLS Wald test is said to be biased even with strong instruments. This is its lowest power there, ${at(lowest)}.`,
      ),
      nearClr('CT-LIML'),
      nearClr('CW0-LIML'),
    ];
  },
});

/** CT-LIML with the thesis's simulated critical values (100,000 draws), taken at the nearest of 60 values of qT. */
function simulatedLimlTest(k: number, rho: number, seed: string, draws: number): InvariantTest {
  const t = tStatistic('LIML', 'null');
  const roots = linspace(0.25, 15, 60);
  const table = simulatedCriticalValues(
    t,
    roots.map((root) => ({ k, rho, qT: root * root })),
    { seed, draws },
  );
  return defineTest({
    name: 'simulated',
    statistic: t,
    margin(q) {
      const { lower, upper } = table[Math.min(roots.length - 1, Math.max(0, Math.round(4 * Math.sqrt(q.qT)) - 1))];
      return Math.max(lower - t(q), t(q) - upper);
    },
  });
}

function gapToClr({
  lambda,
  scaled,
  seed,
  draws,
}: {
  lambda: number;
  scaled: number;
  seed: string;
  draws: number;
}): DifferenceRow[] {
  const [k, rho] = [20, 0.95];
  const tests = [CLR, CT('LIML'), simulatedLimlTest(k, rho, seed, Math.min(draws, 100_000))];
  const result = runStudy(
    experimentStudy({ designs: fixedOmega({ k, rho, lambda, beta: scaled / Math.sqrt(lambda) }), tests }),
    { seed, draws },
  );
  return ['CT-LIML', 'simulated'].flatMap((test) => compare(result, 'CLR', test));
}

const gap = defineClaim({
  id: 'gap-to-clr',
  exhibit: 'figure-4.2.2',
  studies: () => ({
    gaps: casesStudy(
      'CT-LIML with simulated critical values',
      (settings) =>
        [
          { lambda: 10, scaled: 3 },
          { lambda: 20, scaled: 4 },
        ].map((point) => ({ ...point, ...seedAndDraws(settings) })),
      gapToClr,
    ),
  }),
  checks: ({ gaps }) =>
    gaps.map(([exact, simulated], i) => {
      const shows = ({ difference, se }: DifferenceRow): boolean => difference > 0 && !withinError(difference, se);
      return {
        id: `mills/gap-to-clr/panel-${'AB'[i]}`,
        printed: null,
        computed: exact.difference,
        se: exact.se,
        verdict: verdictOf(shows(exact), shows(simulated)),
        alternative: simulated.difference,
        reason: `CLR is said to be a little more powerful than CT-LIML ${at(exact)}. This is the gap with exact critical values. The alternative is the gap with critical values from the thesis's algorithm (standard error ${simulated.se.toFixed(4)} given those values), which can settle on another of the near-solutions.`,
      };
    }),
});

export const powerClaims: Claim[] = [designs, gap];

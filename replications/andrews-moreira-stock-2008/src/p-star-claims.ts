// Section 6.5: P* against CLR.
import { CLR, PStar, PStarCorrected } from '@weak-iv/core';
import {
  type Check,
  type Claim,
  type DifferenceRow,
  type Simulation,
  compare,
  defineClaim,
  experimentStudy,
  largest,
  polar,
  rateAgrees,
  rateSe,
  roundingSe,
  verdictOf,
  withinError,
} from '@weak-iv/sims';
import { pStarParameters, powerStudy } from './figures.js';
import { PAPER_DRAWS, at } from './grid.js';

const PRINTED_GAPS = [
  { k: 2, gap: 0.006 },
  { k: 5, gap: 0.031 },
  { k: 10, gap: 0.046 },
];

function gapClaim({ k, gap }: { k: number; gap: number }): Claim {
  return defineClaim({
    id: `gap-k${k}`,
    exhibit: 'section-6.5',
    studies: () => ({ power: powerStudy(pStarParameters(k)) }),
    checks({ power }) {
      const [plain, corrected] = ['P*', 'P*-corrected'].map((test) =>
        largest(compare(power, 'CLR', test), (row) => row.difference),
      );
      const agrees = ({ difference, se, draws }: DifferenceRow): boolean =>
        withinError(difference - gap, se, se * Math.sqrt(draws / PAPER_DRAWS), roundingSe(0.001));
      const bessel = largest(compare(power, 'P*', 'P*B'), (row) => Math.abs(row.difference));
      return [
        {
          id: `ams/gap/k=${k}`,
          printed: gap,
          computed: plain.difference,
          se: plain.se,
          verdict: verdictOf(agrees(plain), agrees(corrected)),
          alternative: corrected.difference,
          reason: `The most by which CLR's power exceeds that of P* with the χ²(1) critical value, ${at(plain)}. The alternative is with the size-corrected critical value, which section 6.1 suggests the paper's curves used.`,
        },
        {
          id: `ams/approximation/k=${k}`,
          printed: 0,
          computed: bessel.difference,
          se: bessel.se,
          verdict: verdictOf(withinError(bessel.difference, bessel.se, rateSe(bessel.firstPower, PAPER_DRAWS))),
          reason: `P* and P*B are said to have almost the same power. This is the largest gap, ${at(bessel)}.`,
        },
      ];
    },
  });
}

const EXAMPLES = [
  { strength: 4, angle: 0.04, power: 0.06, agreement: 0.92 },
  { strength: 8, angle: 0.15, power: 0.4, agreement: 0.96 },
];

function exampleChecks(simulation: Simulation, index: number): Check[] {
  const { strength, power, agreement } = EXAMPLES[index];
  const [plain, corrected] = ['P*', 'P*-corrected'].map((test) => compare(simulation, 'CLR', test)[index]);
  const given = (row: DifferenceRow): number => row.both / row.firstPower;
  const agrees = (row: DifferenceRow): boolean =>
    rateAgrees(
      { rate: agreement, unit: 0.01, draws: Math.round(PAPER_DRAWS * row.firstPower) },
      given(row),
      Math.round(row.draws * row.firstPower),
    );
  return [
    ...Object.entries({ CLR: plain.firstPower, 'P*': plain.secondPower }).map(([test, computed]) => ({
      id: `ams/power/strength=${strength}/${test}`,
      printed: power,
      computed,
      se: rateSe(computed, plain.draws),
      verdict: verdictOf(rateAgrees({ rate: power, unit: 0.01, draws: PAPER_DRAWS }, computed, plain.draws)),
      reason: `The power of ${test} ${at(plain)}.`,
    })),
    {
      id: `ams/agreement/strength=${strength}`,
      printed: agreement,
      computed: given(plain),
      se: rateSe(given(plain), plain.draws * plain.firstPower),
      verdict: verdictOf(agrees(plain), agrees(corrected)),
      alternative: given(corrected),
      reason: `The probability that P* rejects given that CLR does, ${at(plain)}. The alternative is with the size-corrected critical value.`,
    },
  ];
}

const examples = defineClaim({
  id: 'agreement',
  exhibit: 'section-6.5',
  studies: () => ({
    power: experimentStudy({
      designs: EXAMPLES.flatMap(({ strength, angle }) =>
        polar({ k: 5, r2: strength * Math.sqrt(5), theta: angle * Math.PI }),
      ),
      tests: [CLR, PStar, PStarCorrected],
      draws: 1_000_000,
    }),
  }),
  checks: ({ power }) => EXAMPLES.flatMap((_, index) => exampleChecks(power, index)),
});

export const pStarClaims: Claim[] = [...PRINTED_GAPS.map(gapClaim), examples];

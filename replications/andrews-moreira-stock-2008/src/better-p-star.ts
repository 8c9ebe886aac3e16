// The paper's second open question: is there a better P* than r1^2 = sqrt(20 k), theta1 = pi / 4?
import { CLR, linspace, pStarTest } from '@weak-iv/core';
import type { Table } from '@weak-iv/plots';
import {
  type Exhibit,
  casesStudy,
  combinations,
  compare,
  defineExhibit,
  largest,
  runStudy,
  seedAndDraws,
} from '@weak-iv/sims';
import { powerStudy } from './figures.js';
import { scaled } from './grid.js';

const PAPERS_CHOICE = { r2OverRootK: Math.sqrt(20), thetaOverPi: 0.25 };
const SEARCHED_OVER = { r2OverRootK: [1, 2, 4, 8, 16, 32], thetaOverPi: linspace(0.05, 0.5, 10) };

type Candidate = { k: number; r2OverRootK: number; thetaOverPi: number; alpha: number; seed: string; draws: number };
type CandidateRow = {
  k: number;
  r1_squared_over_root_k: number;
  theta1_over_pi: number;
  critical: number;
  largest_gap: number;
  se: number;
  r2_over_root_k: number;
  theta_over_pi: number;
  draws: number;
};

function tryCandidate({ k, r2OverRootK, thetaOverPi, alpha, seed, draws }: Candidate): CandidateRow {
  const test = pStarTest({
    alternative: { r2: r2OverRootK * Math.sqrt(k), theta: thetaOverPi * Math.PI },
    corrected: true,
  });
  const power = runStudy(powerStudy({ grid: { k: [k], ...SEARCHED_OVER }, tests: [CLR, test], alpha, draws }), {
    seed,
  });
  const worst = largest(compare(power, 'CLR', test.name), (row) => row.difference);
  return {
    k,
    r1_squared_over_root_k: r2OverRootK,
    theta1_over_pi: thetaOverPi,
    critical: test.criticalValue(k, alpha),
    largest_gap: worst.difference,
    se: worst.se,
    ...scaled(worst),
    draws,
  };
}

export const betterPStar: Exhibit<Table> = defineExhibit({
  id: 'extension-better-p-star',
  caption: 'A search over (r₁, θ₁) for the size-corrected P* that stays closest to CLR',
  extension: 'on-request',
  parameters: {
    grid: {
      k: [2, 5, 10],
      r2OverRootK: [1, 2, 3, PAPERS_CHOICE.r2OverRootK, 6, 9],
      thetaOverPi: [0.15, 0.2, 0.25, 0.3, 0.35],
    },
    alpha: 0.05,
    draws: 100_000,
  },
  studies: ({ grid, alpha, draws }) => ({
    candidates: casesStudy(
      'candidates for P*',
      (settings) => combinations(grid).map((point) => ({ ...point, alpha, ...seedAndDraws(settings, draws) })),
      tryCandidate,
    ),
  }),
  rows: ({ candidates }) => candidates,
  view: (rows, { grid }, heading): Table => ({
    kind: 'table',
    title: heading('Extension. The largest loss of power of a size-corrected P* against CLR'),
    columns: ['k', 'choice', 'r₁²/√k', 'θ₁/π', 'critical value', 'largest loss (se)'].map((label) => ({ label })),
    rows: grid.k.flatMap((k) => {
      const own = rows.filter((row) => row.k === k);
      const papers = own.filter(
        (row) =>
          row.r1_squared_over_root_k === PAPERS_CHOICE.r2OverRootK && row.theta1_over_pi === PAPERS_CHOICE.thetaOverPi,
      );
      return [...papers, largest(own, (row) => -row.largest_gap)].map((row, i) => [
        String(k),
        i < papers.length ? "the paper's" : 'the best',
        row.r1_squared_over_root_k.toFixed(2),
        row.theta1_over_pi.toFixed(2),
        row.critical.toFixed(3),
        `${row.largest_gap.toFixed(4)} (${row.se.toFixed(4)})`,
      ]);
    }),
    notes: [
      'The loss is the largest over six strengths from 1 to 32 and ten angles. The best of the candidates is chosen on the same draws, which flatters it by about one standard error.',
      'A critical value above that of χ²(1) gives up some power with strong instruments.',
    ],
  }),
});

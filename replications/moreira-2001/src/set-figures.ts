import { LM0, chiSquareCritical, contains, formatSet, linspace, momentsOf, qAt } from '@weak-iv/core';
import { type Figure, curvePlot } from '@weak-iv/plots';
import {
  type Exhibit,
  casesStudy,
  combinations,
  defineExhibit,
  drawSample,
  omegaOf,
  seedAndDraws,
  staigerStockI,
} from '@weak-iv/sims';

type Setting = {
  n: number;
  k: number;
  rho: number;
  lambdaOverK: number;
  beta0: readonly number[];
  alpha: number;
  seed: string;
};
type SetRow = {
  n: number;
  k: number;
  rho: number;
  lambda: number;
  beta0: number;
  statistic: number;
  accepted: boolean;
  is_end: boolean;
  set: string;
};

/** LM0 over beta0 for one sample, at the grid and at the exact ends of its confidence set. */
function traceStatistic({ n, k, rho, lambdaOverK, beta0, alpha, seed }: Setting): SetRow[] {
  const [design] = staigerStockI({ n, k, rho, lambda: lambdaOverK * k });
  const moments = momentsOf(drawSample(design, seed), omegaOf(design));
  const set = LM0.confidenceSet(moments, 1 - alpha);
  const inView = (value: number): boolean => value > Math.min(...beta0) && value < Math.max(...beta0);
  const ends = set.flat().filter(inView);
  // A piece can be narrower than the grid.
  const inside = set
    .filter((piece) => piece.every(inView))
    .flatMap(([low, high]) => linspace(low, high, 9).slice(1, -1));
  return [...beta0, ...ends, ...inside]
    .sort((a, b) => a - b)
    .map((value) => ({
      n,
      k,
      rho,
      lambda: design.lambda,
      beta0: value,
      statistic: LM0.statistic(qAt(moments, value)),
      accepted: contains(set, value),
      is_end: ends.includes(value),
      set: formatSet(set),
    }));
}

function setFigure(number: number, lambdaOverK: number, strength: string): Exhibit<Figure> {
  const caption = `The score confidence set with ${strength} instruments, in another sample than the paper's`;
  return defineExhibit({
    id: `figure-${number}`,
    caption,
    parameters: {
      grid: { n: [100], k: [4], rho: [0, 0.5, 0.99], lambdaOverK: [lambdaOverK], beta0: linspace(-5, 5, 401) },
      alpha: 0.05,
    },
    studies: ({ grid: { beta0, ...grid }, alpha }) => ({
      traces: casesStudy(
        'LM0 in one sample',
        (settings) =>
          combinations(grid).map((point) => ({ ...point, beta0, alpha, seed: seedAndDraws(settings).seed })),
        traceStatistic,
      ),
    }),
    rows: ({ traces }) => traces.flat(),
    view(rows, { alpha, grid }, heading) {
      const others = (row: SetRow): string =>
        grid.n.length * grid.k.length * grid.lambdaOverK.length > 1
          ? `, n = ${row.n}, k = ${row.k}, λ = ${row.lambda}`
          : '';
      const paneled = rows.map((row) => ({ ...row, test: 'LM0', panel: `ρ = ${row.rho}${others(row)}` }));
      const shades: { from: number; to: number; panel: string }[] = [];
      paneled.forEach(({ accepted, beta0, panel }, i) => {
        if (!accepted) return;
        if (paneled[i - 1]?.accepted && paneled[i - 1].panel === panel) shades[shades.length - 1].to = beta0;
        else shades.push({ from: beta0, to: beta0, panel });
      });
      const sets = [...new Set(paneled.map(({ panel, set }) => `${panel}: ${set.replaceAll('-', '−')}`))];
      const critical = chiSquareCritical(alpha, 1);
      return curvePlot({
        title: heading(`Figure ${number}. ${caption}`),
        rows: paneled,
        x: { field: 'beta0', label: 'β₀' },
        y: { field: 'statistic', label: 'LM0', domain: [0, Math.ceil(3 * critical)] },
        series: 'test',
        panel: 'panel',
        columns: 3,
        rules: [{ y: critical }],
        shades,
        note: `Design I, λ/k = ${grid.lambdaOverK.join(', ')}, true β = 0. The ${100 * (1 - alpha)}% set is shaded; the line is the critical value.\n${sets.join('\n')}`,
      });
    },
  });
}

export const setFigures: Exhibit<Figure>[] = [
  setFigure(4, 0, 'invalid'),
  setFigure(5, 0.25, 'poor'),
  setFigure(6, 1, 'weak'),
  setFigure(7, 10, 'good'),
];

import { type Estimator, normalDensity, tStatistic } from '@weak-iv/core';
import { type Figure, curvePlot } from '@weak-iv/plots';
import {
  type Exhibit,
  type FixedOmega,
  type GivenQT,
  combinations,
  defineExhibit,
  distributionStudy,
  fixedOmega,
  givenQT,
} from '@weak-iv/sims';

type DensityRow = {
  design: string;
  k: number;
  rho: number;
  lambda?: number;
  qT?: number;
  estimator: Estimator;
  sigma: string;
  t: number;
  density: number;
  se: number;
  draws: number;
};
type Grid = Readonly<Record<string, readonly number[]>>;

const BINS = { from: -30, to: 30, count: 600 };
const NORMAL = 'N(0, 1)';
/** Tails thinner than this are left out of the rows. */
const VISIBLE = 2e-4;

interface DensityFigure {
  readonly label: string;
  readonly caption: string;
  readonly estimator: Estimator;
  readonly grid: Grid;
  design(point: Record<string, number>): (FixedOmega | GivenQT)[];
  strength(row: DensityRow): string;
  /** Whether the two ways to take sigma get panels of their own, as in section 3.2. */
  readonly split: boolean;
}

function densityFigure({ label, caption, estimator, grid, design, strength, split }: DensityFigure): Exhibit<Figure> {
  return defineExhibit({
    id: `figure-${label}`,
    caption,
    parameters: { grid, draws: 1_000_000 },
    studies: (parameters) => ({
      histograms: distributionStudy({
        name: `the ${estimator} t statistics`,
        designs: combinations(parameters.grid).flatMap((point) => design(point)),
        statistics: () => ({ estimated: tStatistic(estimator, 'estimate'), known: tStatistic(estimator, 'null') }),
        draws: parameters.draws,
        bins: BINS,
      }),
    }),
    rows: ({ histograms }) =>
      ['estimated', 'known'].flatMap((sigma) =>
        histograms
          .filter(({ statistic }) => statistic === sigma)
          .flatMap(({ labels, density, draws }) => {
            const shown = ({ x, density: height }: (typeof density)[number]): boolean =>
              height > VISIBLE || Math.abs(x) < 4;
            return density
              .slice(density.findIndex(shown), density.findLastIndex(shown) + 1)
              .map(
                ({ x, ...height }) =>
                  ({ ...labels, estimator, sigma, t: x, ...height, draws }) as unknown as DensityRow,
              );
          }),
      ),
    view(rows, parameters, heading) {
      const varied = parameters.grid.k.length * parameters.grid.rho.length > 1;
      const curves = rows.map((row) => ({
        ...row,
        curve: `σ_u ${row.sigma}`,
        panel: `${strength(row)}${varied ? `, ρ = ${row.rho}, k = ${row.k}` : ''}${split ? `, σ_u ${row.sigma}` : ''}`,
      }));
      const normal = curves
        .filter((row) => Math.abs(row.t) < 4 && (split || row.sigma === 'known'))
        .map((row) => ({ ...row, curve: NORMAL, density: normalDensity(row.t), se: 0 }));
      return curvePlot({
        title: heading(`Figure ${label}. ${caption}`),
        rows: [...curves, ...normal],
        x: { field: 't', label: 't' },
        y: { field: 'density', label: 'Density', domain: [0, 1.05 * Math.max(0.4, ...rows.map((row) => row.density))] },
        series: 'curve',
        se: 'se',
        panel: 'panel',
        columns: split ? 3 : 2,
        note: `ρ = ${parameters.grid.rho.join(', ')}, k = ${parameters.grid.k.join(', ')}; ${rows[0].draws.toLocaleString('en-US')} draws in bins of 0.1.`,
      });
    },
  });
}

export const skewFigures: Exhibit<Figure>[] = [
  densityFigure({
    label: '2.2.1',
    caption: 'Null density of the 2SLS t statistic',
    estimator: '2SLS',
    split: false,
    grid: { k: [4], rho: [0.5], lambda: [0.5, 4, 16, 64] },
    design: ({ k, rho, lambda }) => fixedOmega({ k, rho, lambda }),
    strength: (row) => `λ = ${row.lambda}`,
  }),
  densityFigure({
    label: '2.2.2',
    caption: 'Null density of the 2SLS t statistic given q_T',
    estimator: '2SLS',
    split: false,
    grid: { k: [4], rho: [0.5], logQtOverK: [0, 2, 4, 8] },
    design: ({ k, rho, logQtOverK }) => givenQT({ k, rho, qT: k * Math.exp(logQtOverK) }),
    strength: (row) => `ln(q_T/k) = ${Number(Math.log((row.qT ?? 0) / row.k).toFixed(6))}`,
  }),
];

export const sigmaFigures: Exhibit<Figure>[] = (['2SLS', 'Fuller', 'LIML'] as const).map((estimator, i) =>
  densityFigure({
    label: `3.2.${i + 1}`,
    caption: `Null density of the ${estimator} t statistic with σ_u estimated and known`,
    estimator,
    split: true,
    grid: { k: [20], rho: [0.95], lambdaOverK: [0.5, 1, 4] },
    design: ({ k, rho, lambdaOverK }) => fixedOmega({ k, rho, lambda: lambdaOverK * k }),
    strength: (row) => `λ/k = ${(row.lambda ?? 0) / row.k}`,
  }),
);

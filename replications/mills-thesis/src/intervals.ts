// The 95% intervals for the 2SLS t statistic: exact, and beside the printed ones.
import { CT, type Condition, type CriticalValues, sizeAndMoment, tLaw, tStatistic } from '@weak-iv/core';
import {
  type Study,
  type Verdict,
  casesStudy,
  combinations,
  readPrinted,
  roundingSe,
  seedAndDraws,
  simulatedCriticalValues,
  verdictOf,
  withinError,
} from '@weak-iv/sims';

export interface IntervalParameters {
  readonly grid: Readonly<Record<'rho' | 'k' | 'logQtOverK', readonly number[]>>;
  readonly alpha: number;
}

export type IntervalRow = {
  readonly rho: number;
  readonly k: number;
  readonly log_qt_over_k: number;
  readonly end: 'lower' | 'upper';
  readonly computed: number;
  readonly id?: string;
  readonly printed?: number;
  readonly verdict?: Verdict;
  /** For an interval with an end that is off: the printed interval's exact P(accept) and E[LM 1(accept)], */
  readonly printed_coverage?: number;
  readonly printed_moment?: number;
  /** and what the thesis's algorithm gives for this end over several seeds. */
  readonly reruns?: number;
  readonly rerun_mean?: number;
  readonly rerun_sd?: number;
  readonly rerun_min?: number;
  readonly rerun_max?: number;
  /** This end of another exact solution of the two conditions, if the printed interval is one. */
  readonly other_solution?: number;
};

export const TOLERANCE = 0.025;
export const RHO_OF_TABLE: Readonly<Record<string, number>> = { A: 0.2, B: 0.5, C: 0.95 };
const RERUNS = 10;
const ENDS = ['lower', 'upper'] as const;

type Cell = { logQtOverK: number; id?: string; printed?: CriticalValues };
type Column = { rho: number; k: number; alpha: number; cells: Cell[]; seed: string; draws: number };

/**
 * The exact solution that the printed interval rounds, if there is one besides ours. With one instrument, every
 * interval that lies above m is symmetric in S, and so has a moment of exactly 0.
 */
function otherSolution(condition: Condition, printed: CriticalValues, alpha: number): CriticalValues | undefined {
  if (condition.k > 1) return undefined;
  const law = tLaw('2SLS', 'null', condition);
  const lower = law.exceededWith(1 - alpha + law.tail(printed.upper).probability).at;
  const other = { lower, upper: printed.upper };
  const { size, moment } = sizeAndMoment(law, other);
  const solves = Math.max(Math.abs(size - alpha), Math.abs(moment)) < 1e-12;
  return solves && Math.abs(lower - printed.lower) <= TOLERANCE ? other : undefined;
}

function judgeColumn({ rho, k, alpha, cells, seed, draws }: Column): IntervalRow[] {
  const solved = cells.map((cell) => {
    const condition = { k, rho, qT: k * Math.exp(cell.logQtOverK) };
    const exact = CT('2SLS').criticalValues(condition, alpha);
    const isOff = (end: 'lower' | 'upper'): boolean =>
      !!cell.printed && Math.abs(cell.printed[end] - exact[end]) > TOLERANCE;
    return { ...cell, condition, exact, isOff };
  });
  const off = solved.filter(({ isOff }) => ENDS.some(isOff));
  const reruns = Array.from({ length: off.length > 0 ? RERUNS : 0 }, (_, run) =>
    simulatedCriticalValues(
      tStatistic('2SLS', 'null'),
      off.map(({ condition }) => condition),
      { seed: `${seed} rerun ${run}`, draws, alpha },
    ),
  );
  return solved.flatMap((cell) =>
    ENDS.map((end): IntervalRow => {
      const row = { rho, k, log_qt_over_k: cell.logQtOverK, end, computed: cell.exact[end] };
      if (!cell.printed) return row;
      const compared = { ...row, id: `${cell.id}/${end}`, printed: cell.printed[end] };
      if (!off.includes(cell)) return { ...compared, verdict: 'reproduced' };
      const values = reruns.map((run) => run[off.indexOf(cell)][end]);
      const mean = values.reduce((sum, value) => sum + value) / RERUNS;
      const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (RERUNS - 1));
      const { size, moment } = sizeAndMoment(tLaw('2SLS', 'null', cell.condition), cell.printed);
      const noise = withinError(compared.printed - mean, sd, sd / Math.sqrt(RERUNS), roundingSe(0.01));
      const other = otherSolution(cell.condition, cell.printed, alpha);
      return {
        ...compared,
        verdict: verdictOf(!cell.isOff(end), noise || other !== undefined),
        printed_coverage: 1 - size,
        printed_moment: moment,
        reruns: RERUNS,
        rerun_mean: mean,
        rerun_sd: sd,
        rerun_min: Math.min(...values),
        rerun_max: Math.max(...values),
        other_solution: other?.[end],
      };
    }),
  );
}

/** With `compared`, each printed interval that is off is also rerun by the thesis's algorithm, at its million draws. */
export function intervalStudy({ grid, alpha }: IntervalParameters, compared: boolean): Study<IntervalRow[][]> {
  const cellsOf = (rho: number, k: number, printed: ReturnType<typeof readPrinted>): Cell[] =>
    grid.logQtOverK.map((logQtOverK) => {
      const id = `mills/${Object.keys(RHO_OF_TABLE).find((table) => RHO_OF_TABLE[table] === rho)}/k=${k}/q=${logQtOverK}`;
      const [lower, upper] = ENDS.map((end) => printed.get(`${id}/${end}`)?.printed);
      return lower && upper && compared && alpha === 0.05
        ? { logQtOverK, id, printed: { lower: Number(lower), upper: Number(upper) } }
        : { logQtOverK };
    });
  return casesStudy(
    compared ? 'intervals and reruns' : 'intervals',
    (settings) => {
      const printed = readPrinted('mills-thesis');
      // The reruns measure the thesis's own noise, so only a quick run changes their draws.
      const { seed, draws } = seedAndDraws({ seed: settings.seed, quick: settings.quick }, 1_000_000);
      return combinations({ rho: grid.rho, k: grid.k }).map(({ rho, k }) => ({
        rho,
        k,
        alpha,
        cells: cellsOf(rho, k, printed),
        seed,
        draws,
      }));
    },
    judgeColumn,
  );
}

// The power rankings of section 5, judged on paired differences, and the size of LR in section 3.1.1.
import {
  type Check,
  type Claim,
  type DifferenceRow,
  type PowerRow,
  type Simulation,
  compare,
  defineClaim,
  fixedOmega,
  fixedSigma,
  largest,
  rateSe,
  verdictOf,
  withinError,
} from '@weak-iv/sims';
import { SIZE_OF_LR, power } from './clr-figures.js';
import { FIXED_OMEGA, fixedSigmaParameters, scaledBeta, scaledDesigns } from './wald-figures.js';

/** The only number of draws that the paper states. */
const PAPER_DRAWS = 20_000;
const WALD = ['CW-LIML', 'CW-Fuller'];
const RIVALS = ['CLR', 'CW0-Fuller'];

const paperSe = ({ se, draws }: DifferenceRow): number => se * Math.sqrt(draws / PAPER_DRAWS);
const at = (row: DifferenceRow): string =>
  row.design === 'fixed-omega' ? `β = ${row.beta}` : `ρ_uv = ${row.rho}, β√λ = ${scaledBeta(row)}`;

/** The claim that each of `better` has at least the power of each of `worse`, wherever `where` holds off the null. */
function ranking(
  id: string,
  simulation: Simulation,
  better: readonly string[],
  worse: readonly string[],
  where: (row: DifferenceRow) => boolean,
  claim: string,
): Check {
  const rows = better.flatMap((first) =>
    worse.flatMap((second) =>
      compare(simulation, first, second)
        .filter((row) => row.beta !== 0 && where(row))
        .map((row) => ({ row, first, second })),
    ),
  );
  const failures = rows.filter(({ row }) => row.difference < 0 && !withinError(row.difference, row.se, paperSe(row)));
  const { row, first, second } = largest(failures.length > 0 ? failures : rows, (pair) => -pair.row.difference);
  return {
    id: `vw/ranking/${id}`,
    printed: null,
    computed: row.difference,
    se: row.se,
    verdict: verdictOf(failures.length === 0),
    reason: `${claim} This is the least favourable paired difference, ${first} less ${second} at ${at(row)}; ${failures.length} of ${rows.length} comparisons go the other way beyond simulation error.`,
  };
}

/**
 * Where `first` falls behind `second` for positive beta, with a standard error from the slope there. The text gives
 * no crossing itself, only that the first leads up to `from` and trails beyond `to`.
 */
function crossing(
  simulation: Simulation,
  first: string,
  second: string,
  { from, to }: { from?: number; to?: number },
): Check {
  const rows = compare(simulation, first, second).filter((row) => row.beta > 0 && row.beta <= 2);
  const last = rows.findLastIndex((row) => row.difference > 0);
  const [id, printed] = [`vw/crossing/${first}/${second}`, from ?? to ?? null];
  const bounds = [...(from ? [`at least ${from}`] : []), ...(to ? [`at most ${to}`] : [])].join(' and ');
  const reason = `The β in Figure 5 at which ${first} falls behind ${second}. By the text it is ${bounds}.`;
  if (last < 2 || last + 3 >= rows.length) {
    return {
      id,
      printed,
      computed: null,
      se: null,
      verdict: 'differs',
      reason: `${reason} They do not cross between 0.15 and 1.85.`,
    };
  }
  const [before, after, left, right] = [0, 1, -2, 3].map((offset) => rows[last + offset]);
  const computed =
    before.beta + ((after.beta - before.beta) * before.difference) / (before.difference - after.difference);
  const slope = Math.abs((right.difference - left.difference) / (right.beta - left.beta));
  const outside = Math.max(0, (from ?? 0) - computed, computed - (to ?? Infinity));
  const se = before.se / slope;
  return { id, printed, computed, se, verdict: verdictOf(withinError(outside, se, paperSe(before) / slope)), reason };
}

const figure5 = defineClaim({
  id: 'fixed-omega-rankings',
  exhibit: 'figure-5',
  studies: () => power(fixedOmega(FIXED_OMEGA.grid), FIXED_OMEGA),
  checks: ({ power: simulation }) => [
    ...WALD.map((test) => crossing(simulation, test, 'CLR', { from: 1.05, to: 1.2 })),
    crossing(simulation, 'CW0-Fuller', 'CLR', { from: 1.05 }),
    ...WALD.map((test) => crossing(simulation, test, 'CW0-Fuller', { to: 1.2 })),
    ranking(
      'fixed-omega/small-beta',
      simulation,
      [...WALD, 'CW0-Fuller'],
      ['CLR'],
      ({ beta }) => beta > 0 && beta <= 1.05,
      'The three Wald tests are said to beat CLR for β from 0 to 1.05.',
    ),
    ranking(
      'fixed-omega/elsewhere',
      simulation,
      RIVALS,
      WALD,
      ({ beta }) => beta < 0 || beta > 1.2,
      'The CW tests are said to lose to the CW0 tests for β below 0 and above 1.2.',
    ),
  ],
});

/** The paper excepts "small" negative values without saying how small. */
const smallNegative = (row: DifferenceRow): boolean => row.beta < 0 && scaledBeta(row) >= -2;

function biasChecks({ rows }: Simulation): Check[] {
  const lowest = (test: string, rho: number): PowerRow =>
    largest(
      rows.filter((row) => row.test === test && row.rho === rho),
      (row) => -row.power,
    );
  // No pair may go the other way, and each test's last pair, which reaches the highest rho_uv, must show the gap.
  const ordered = (id: string, byTest: readonly PowerRow[][][], claim: string): Check => {
    const gapOf = ([higher, lower]: readonly PowerRow[]): { gap: number; se: number; clear: boolean } => {
      const [gap, se] = [higher.power - lower.power, Math.hypot(higher.se, lower.se)];
      return { gap, se, clear: !withinError(gap, se) };
    };
    const reversed = byTest
      .flat()
      .map(gapOf)
      .filter(({ gap, clear }) => gap < 0 && clear).length;
    const [higher, lower] = largest(
      byTest.map((pairs) => pairs[pairs.length - 1]),
      (pair) => -gapOf(pair).gap,
    );
    const { gap, se, clear } = gapOf([higher, lower]);
    const reason = `${claim} This is the lowest power of ${higher.test} at ρ_uv = ${higher.rho} less that of ${lower.test} at ${lower.rho}. Of ${byTest.flat().length} such comparisons, ${reversed} go the other way beyond simulation error.`;
    return { id, printed: null, computed: gap, se, verdict: verdictOf(gap > 0 && clear && reversed === 0), reason };
  };
  const levels = [0.25, 0.5, 0.75];
  return [
    ordered(
      'vw/bias/grows',
      WALD.map((test) => [
        ...levels.map((rho) => [lowest(test, rho - 0.25), lowest(test, rho)]),
        [lowest(test, 0), lowest(test, 0.75)],
      ]),
      'The bias of the CW tests is said to grow with ρ_uv.',
    ),
    ordered(
      'vw/bias/cw0-less',
      WALD.map((test) => levels.map((rho) => [lowest('CW0-Fuller', rho), lowest(test, rho)])),
      'CW0-Fuller is said to be less biased than the CW tests.',
    ),
  ];
}

const figure6 = defineClaim({
  id: 'fixed-sigma-rankings',
  exhibit: 'figure-6',
  studies: () => power(scaledDesigns(fixedSigmaParameters(10)), fixedSigmaParameters(10)),
  checks({ power: simulation }) {
    const rank = (
      id: string,
      better: string[],
      worse: string[],
      where: (row: DifferenceRow) => boolean,
      claim: string,
    ): Check => ranking(`fixed-sigma/${id}`, simulation, better, worse, where, claim);
    const apart = largest(
      compare(simulation, 'CW-LIML', 'CW-Fuller').filter((row) => row.rho <= 0.25),
      (row) => Math.abs(row.difference),
    );
    return [
      {
        id: 'vw/wald-tests-alike',
        printed: 0,
        computed: apart.difference,
        se: apart.se,
        verdict: verdictOf(withinError(apart.difference, apart.se, rateSe(apart.firstPower, PAPER_DRAWS))),
        reason: `CW-LIML and CW-Fuller are said to be virtually identical for ρ_uv up to 0.25. This is their largest gap, at ${at(apart)}.`,
      },
      rank(
        'cw/rho=0',
        WALD,
        RIVALS,
        (row) => row.rho === 0,
        'At ρ_uv = 0 the CW tests are said to be the most powerful.',
      ),
      rank(
        'cw/rho=0.25',
        WALD,
        RIVALS,
        (row) => row.rho === 0.25 && !smallNegative(row),
        'At 0.25 too, except for small negative β√λ, which we take as down to −2.',
      ),
      rank(
        'cw0/rho<=0.25',
        ['CW0-Fuller'],
        ['CLR'],
        (row) => row.rho <= 0.25,
        'CW0-Fuller is said to dominate CLR for ρ_uv up to 0.25.',
      ),
      rank(
        'cw0/rho=0.5',
        ['CW0-Fuller'],
        ['CLR'],
        (row) => row.rho === 0.5 && !smallNegative(row),
        'At 0.5 too, except for small negative β√λ, which we take as down to −2.',
      ),
      rank(
        'rho=0.75/positive',
        [...WALD, 'CW0-Fuller'],
        ['CLR'],
        (row) => row.rho === 0.75 && row.beta > 0,
        'At ρ_uv = 0.75 the three Wald tests are said to beat CLR for positive β.',
      ),
      rank(
        'rho=0.75/negative',
        ['CLR'],
        [...WALD, 'CW0-Fuller'],
        (row) => row.rho === 0.75 && row.beta < 0,
        'CLR is said to dominate there for negative β.',
      ),
      rank(
        'same-sign',
        WALD,
        RIVALS,
        (row) => row.rho > 0 && row.beta > 0,
        'When β and ρ_uv are both positive the CW tests are said to be the most powerful.',
      ),
      ...biasChecks(simulation),
    ];
  },
});

const sizeOfLr = defineClaim({
  id: 'size-of-lr',
  exhibit: 'figure-b.1',
  studies: () => power(fixedSigma(SIZE_OF_LR.grid), SIZE_OF_LR),
  checks({ power: { rows } }) {
    const excesses = rows
      .filter(({ rho }) => rho !== 0)
      .map((row) => ({
        row,
        centre: rows.filter((other) => other.rho === 0 && other.lambda === row.lambda)[0],
      }));
    const { row, centre } = largest(excesses, (pair) => pair.row.power - pair.centre.power);
    const se = Math.hypot(row.se, centre.se);
    const edge = Math.max(...SIZE_OF_LR.grid.rho);
    const limit = largest(
      rows.filter(({ rho }) => Math.abs(rho) === edge),
      (candidate) => Math.abs(candidate.power - 0.05),
    );
    return [
      {
        id: 'vw/lr-size/largest-at-zero',
        printed: null,
        computed: row.power - centre.power,
        se,
        verdict: verdictOf(row.power < centre.power || withinError(row.power - centre.power, se)),
        reason: `LR is said to over-reject most at ρ_uv = 0. This is the largest rate at another ρ_uv less the rate at 0, at ${row.rho} with λ = ${row.lambda}.`,
      },
      {
        id: 'vw/lr-size/limit',
        printed: 0.05,
        computed: limit.power,
        se: limit.se,
        verdict: verdictOf(withinError(limit.power - 0.05, limit.se, rateSe(0.05, PAPER_DRAWS))),
        reason: `Its size is said to tend to 5% as |ρ_uv| tends to 1. This is the rate farthest from that at |ρ_uv| = ${edge}.`,
      },
    ];
  },
});

export const rankingClaims: Claim[] = [sizeOfLr, figure5, figure6];

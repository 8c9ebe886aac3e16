import { CLR } from '@weak-iv/core';
import { runExhibit, runStudy } from '@weak-iv/sims';
import { expect, it } from 'vitest';
import { printedEntry } from '../src/entries.js';
import { assess } from '../src/explanations.js';
import { paper } from '../src/index.js';
import { TABLES, describedStudy } from '../src/tables.js';

it('computed values are the described design alone, whatever the explanations find', async () => {
  const { rows } = await runExhibit(paper.exhibit('table-v').with({ draws: 3000 }));
  expect(rows.map((row) => row.power)).toEqual(
    runStudy(describedStudy(TABLES.V), { draws: 3000 }).rows.map((row) => row.power),
  );
  expect(rows.some((row) => row.verdict === 'explained' && row.fitted_factor > 0)).toBe(true);
});

it('a fitted factor is refused if it is implausible or leaves an entry unexplained', () => {
  const entries = [0.2, 0.4].map((rate) => ({
    id: '',
    percent: 100 * rate,
    rate,
    unit: 0.001,
    draws: 10_000,
    suspect: false,
  }));
  const accepted = (factor, ...powers) =>
    assess({ rho: 0, factor, rates: powers.map((power) => ({ power, se: 0, draws: 1e5 })) }, entries, 100).accepted;
  expect([accepted(1.2, 0.2, 0.4), accepted(1.6, 0.2, 0.4), accepted(1.2, 0.2, 0.45)]).toEqual([true, false, false]);
});

it('a changed table is not compared with printed values that are not its own', async () => {
  const { rows, checks, view } = await runExhibit(
    paper.exhibit('table-ii').with({ grid: { n: 30 }, tests: [CLR], alpha: 0.1, draws: 500 }),
  );
  expect([rows.length, checks, view.columns.map(({ label }) => label)]).toEqual([12, [], ['ρ', 'λ/k', 'CLR']]);
  expect(printedEntry('II', { ...rows[0], test: 'AR', n: 80, alpha: 0.05 }).percent).toBe(6.3);
  expect(() => paper.exhibit('table-ii').with({ grid: { lambda: 1 } })).toThrow(
    /no grid parameter "lambda".*lambdaOverK/,
  );
});

it('the shaded set of Figure 7 is where the curve is below the critical value', async () => {
  const { rows } = await runExhibit(paper.exhibit('figure-7').with({}));
  for (const row of rows) {
    if (row.is_end) expect(row.statistic).toBeCloseTo(3.841458820694124, 6);
    else expect(row.accepted).toBe(row.statistic < 3.841458820694124);
  }
});

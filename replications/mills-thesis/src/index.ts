import type { Figure, Table } from '@weak-iv/plots';
import { type Check, type Paper, countVerdicts, definePaper, findingOn, withError } from '@weak-iv/sims';
import { sigmaFigures, skewFigures } from './density-figures.js';
import { distributionClaims } from './distribution-claims.js';
import { powerClaims } from './power-claims.js';
import { powerFigures } from './power-figures.js';
import { OTHER_SOLUTION, furtherTables, tables } from './tables.js';

function findings(checks: readonly Check[]): string[] {
  const ends = checks.filter(({ id }) => /^mills\/[ABC]\//.test(id));
  const counts = countVerdicts(ends);
  const off = ends.filter(({ verdict, reason }) => verdict !== 'reproduced' && reason !== OTHER_SOLUTION);
  const others = counts.all - counts.reproduced - off.length;
  const widest = Math.max(0, ...off.map(({ printed, computed }) => Math.abs((printed ?? 0) - (computed ?? 0))));
  const unbiased = (test: string): string[] =>
    findingOn(checks, `mills/unbiased/${test}`, (_, check) =>
      check.verdict === 'differs'
        ? `${test} is not unbiased: its power falls to ${withError(check, 3)} in one of the thesis's own designs. The two conditions are necessary, not sufficient.`
        : `${test} shows no bias in the 36 designs: its lowest power off the null is ${withError(check, 4)}.`,
    );
  return [
    ...(counts.all > 0
      ? [
          `${counts.reproduced} of ${counts.all} printed critical values agree with quadrature to 0.025${others > 0 ? `, and ${others} more belong to other exact solutions` : ''}. The other ${off.length} are off by up to ${widest.toFixed(2)}, and the noise of the thesis's own algorithm accounts for ${countVerdicts(off).explained} of them.`,
        ]
      : []),
    ...unbiased('CT-2SLS'),
    ...unbiased('CT-Fuller'),
    ...findingOn(
      checks,
      'mills/near-clr/CT-LIML',
      (gap, check) =>
        `With the symmetric pair of critical values CT-LIML is the CLR test: the largest gap in power is ${withError(check, 5, Math.sign(gap))}, which is the error of interpolating their critical values.`,
    ),
    ...findingOn(
      checks,
      'mills/unique/LIML/k=20',
      (distance, { verdict }) =>
        `Assumption 3.0.1 (unique critical values) ${verdict === 'differs' ? `fails: two solutions lie ${distance.toFixed(1)} apart` : 'holds where we tried it'}.`,
    ),
  ];
}

export const paper: Paper<Figure | Table> = definePaper<Figure | Table>({
  id: 'mills-thesis',
  module: import.meta.url,
  position: 2,
  title: "Mills' thesis",
  citation:
    'Mills, B. Unbiased testing under weak instrumental variables. Senior honors thesis, advised by M. J. Moreira.',
  exhibits: [...skewFigures, ...sigmaFigures, ...tables, ...powerFigures, ...furtherTables],
  claims: [...distributionClaims, ...powerClaims],
  findings,
});

export default paper;

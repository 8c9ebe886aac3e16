import type { Figure, Table } from '@weak-iv/plots';
import { type Check, type Paper, countVerdicts, definePaper, findingOn } from '@weak-iv/sims';
import { clrFigures, sizeFigure } from './clr-figures.js';
import { exactClaims } from './exact-claims.js';
import { rankingClaims } from './ranking-claims.js';
import { appendixFigures, conditionalTFigure, figure5, figure6 } from './wald-figures.js';

function findings(checks: readonly Check[]): string[] {
  const identities = countVerdicts(checks, /^vw\/(proposition|result|corollary)/);
  const rankings = countVerdicts(checks, /^vw\/ranking\//);
  return [
    ...(identities.all > 0
      ? [
          `${identities.reproduced} of the ${identities.all} identities hold to rounding error in raw samples, each computed by two routes.`,
        ]
      : []),
    ...(rankings.all > 0
      ? [
          `${rankings.reproduced} of the ${rankings.all} power rankings of section 5 hold at every point, judged on paired differences.`,
        ]
      : []),
    ...findingOn(
      checks,
      'vw/rho-uv/beta=3',
      (rho) => `Section 5 gives ρ_uv = −0.97 at β = 3; the paper's own equations give −${Math.abs(rho).toFixed(3)}.`,
    ),
  ];
}

export const paper: Paper<Figure | Table> = definePaper<Figure | Table>({
  id: 'van-de-sijpe-windmeijer-2021',
  module: import.meta.url,
  position: 4,
  title: 'Van de Sijpe and Windmeijer (2021)',
  citation:
    'Van de Sijpe, N. and Windmeijer, F. (2021). On the power of the conditional likelihood ratio and related tests for weak-instrument robust inference. Working paper of 26 July 2021.',
  exhibits: [...clrFigures, figure5, figure6, sizeFigure, ...appendixFigures, conditionalTFigure],
  claims: [...exactClaims, ...rankingClaims],
  findings,
});

export default paper;

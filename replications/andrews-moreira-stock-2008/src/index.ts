import type { Figure, Table } from '@weak-iv/plots';
import { type Check, type Paper, countVerdicts, definePaper, findingOn, withError } from '@weak-iv/sims';
import { betterPStar } from './better-p-star.js';
import { envelopeClaims } from './envelope-claims.js';
import { figures, otherEnvelopes } from './figures.js';
import { pStarClaims } from './p-star-claims.js';
import { sizeTable } from './size-table.js';

function findings(checks: readonly Check[]): string[] {
  const sizes = countVerdicts(checks, /^ams\/size\//);
  const misses = checks.filter(({ id }) => id.startsWith('ams/not-found/'));
  const total = (field: 'printed' | 'computed'): number => misses.reduce((sum, check) => sum + (check[field] ?? 0), 0);
  return [
    ...findingOn(
      checks,
      'ams/size/P*/alpha=0.05/k=10',
      (size) =>
        `With the χ²(1) critical value that the paper offers, P* has size ${(100 * size).toFixed(1)}% at k = 10. Of the ${sizes.all} combinations of test, level and k from 2 to 10, ${sizes.differs} over-reject by more than the paper's simulation error.`,
    ),
    ...findingOn(
      checks,
      'ams/envelopes-coincide',
      (gap, check) =>
        `The upper bound on the nonsimilar envelope and the similar envelope are at most ${withError(check, 4, Math.sign(gap))} apart.`,
    ),
    ...findingOn(
      checks,
      'ams/clr-on-envelope',
      (_, check) => `CLR falls below the similar envelope by at most ${withError(check, 3)}.`,
    ),
    ...(misses.length > 0
      ? [
          `The search finds no one-point least favourable distribution at ${total('computed')} alternatives; the paper reports ${total('printed')}.`,
        ]
      : []),
  ];
}

export const paper: Paper<Figure | Table> = definePaper<Figure | Table>({
  id: 'andrews-moreira-stock-2008',
  module: import.meta.url,
  position: 3,
  title: 'Andrews, Moreira and Stock (2008)',
  citation:
    'Andrews, D. W. K., Moreira, M. J. and Stock, J. H. (2008). Efficient two-sided nonsimilar invariant tests in IV regression with weak instruments. Journal of Econometrics; Cowles Foundation Paper 1252.',
  exhibits: [...figures, sizeTable, ...otherEnvelopes, betterPStar],
  claims: [...envelopeClaims, ...pStarClaims],
  findings,
});

export default paper;

import type { Figure, Table } from '@weak-iv/plots';
import { type Check, type Paper, countVerdicts, definePaper, findingOn, withError } from '@weak-iv/sims';
import { powerClaims } from './power-claims.js';
import { powerFigures } from './power-figures.js';
import { setClaims } from './set-claims.js';
import { setFigures } from './set-figures.js';
import { similarityClaims } from './similarity-claims.js';
import { sizeClaims } from './size-claims.js';
import { tables } from './tables.js';

function findings(checks: readonly Check[]): string[] {
  const entries = countVerdicts(checks, /^moreira\/[IV]+\//);
  const byFactor = countVerdicts(checks, /^moreira\/(I|II|III|IV|V)\//).explained;
  const similar = countVerdicts(checks, /^moreira\/similar\//);
  return [
    ...(entries.all > 0
      ? [
          `${entries.reproduced} of ${entries.all} table entries reproduce as described. One fitted factor on instrument strength for each table and ρ explains ${byFactor} more, another reading of design II explains ${entries.explained - byFactor}, and ${entries.differs} differ.`,
        ]
      : []),
    ...(similar.all > 0
      ? [
          `${similar.reproduced} of the ${similar.all} tests that are said to be similar have size 5% at every strength tried.`,
        ]
      : []),
    ...findingOn(
      checks,
      'moreira/size/design-ii/n=20/LM1',
      (_, check) =>
        `With skewed errors and 20 observations the size of LM1 reaches ${withError(check, 1, 1, '%')}, where the text says about 5%.`,
    ),
    ...findingOn(
      checks,
      'moreira/sets/whole-line',
      (_, check) =>
        `With irrelevant instruments the score set is the whole line with probability ${withError(check, 1, 100, '%')}, where the text says about 95%.`,
    ),
  ];
}

export const paper: Paper<Figure | Table> = definePaper<Figure | Table>({
  id: 'moreira-2001',
  module: import.meta.url,
  position: 1,
  title: 'Moreira (2001)',
  citation:
    'Moreira, M. J. (2001). Tests with correct size when instruments can be arbitrarily weak. Working Paper 37, Center for Labor Economics, University of California, Berkeley.',
  exhibits: [...tables, ...powerFigures, ...setFigures],
  claims: [...similarityClaims, ...powerClaims, sizeClaims, setClaims],
  findings,
});

export default paper;

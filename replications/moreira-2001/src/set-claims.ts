// Sections 6 and 7: the confidence sets, each one really computed from a whole sample.
import { LM0, LM1, LM2, contains, kClassEstimate, momentsOf, shapeOf } from '@weak-iv/core';
import {
  type Check,
  type Claim,
  casesStudy,
  defineClaim,
  drawSample,
  largest,
  omegaOf,
  rateSe,
  roundingSe,
  seedAndDraws,
  staigerStockI,
  verdictOf,
  withinError,
} from '@weak-iv/sims';

const TESTS = [LM0, LM1, LM2];
const STRENGTHS = [0, 0.25, 1, 10];

type Shares = {
  lambdaOverK: number;
  draws: number;
  covered: number[];
  holdsLiml: number;
  wholeLine: number;
  twoPieces: number;
};

function surveySets({ lambdaOverK, seed, draws }: { lambdaOverK: number; seed: string; draws: number }): Shares {
  const [design] = staigerStockI({ n: 100, k: 4, rho: 0.5, lambda: 4 * lambdaOverK });
  const covered = TESTS.map(() => 0);
  let [holdsLiml, wholeLine, twoPieces] = [0, 0, 0];
  for (let draw = 0; draw < draws; draw++) {
    const estimated = momentsOf(drawSample(design, seed, draw));
    const known = { ...estimated, omega: omegaOf(design), n: Infinity, dof: Infinity };
    const moments = TESTS.map((test) => (test.needsTrueOmega ? known : estimated));
    const sets = TESTS.map((test, i) => test.confidenceSet(moments[i]));
    sets.forEach((set, i) => (covered[i] += Number(contains(set, design.beta))));
    holdsLiml += Number(sets.every((set, i) => contains(set, kClassEstimate(moments[i], 'LIML'))));
    wholeLine += Number(shapeOf(sets[0]) === 'whole line');
    twoPieces += Number(shapeOf(sets[0]) === 'several pieces');
  }
  return {
    lambdaOverK,
    draws,
    covered: covered.map((count) => count / draws),
    holdsLiml: holdsLiml / draws,
    wholeLine: wholeLine / draws,
    twoPieces: twoPieces / draws,
  };
}

/** A share against 95%. Where the text says "about", the 95 counts as rounded to a whole percent. */
function near95(id: string, share: number, draws: number, exactly: boolean, reason: string): Check {
  const holds = withinError(share - 0.95, rateSe(0.95, draws), exactly ? 0 : roundingSe(0.01));
  return { id, printed: 0.95, computed: share, se: rateSe(share, draws), verdict: verdictOf(holds), reason };
}

export const setClaims: Claim = defineClaim({
  id: 'confidence-sets',
  exhibit: 'section-6',
  studies: () => ({
    shares: casesStudy(
      'confidence sets',
      (settings) => STRENGTHS.map((lambdaOverK) => ({ lambdaOverK, ...seedAndDraws(settings, 10_000) })),
      surveySets,
    ),
  }),
  checks({ shares }) {
    const [invalid, good] = [shares[0], shares[shares.length - 1]];
    const { draws } = invalid;
    const holdsLiml = Math.min(...shares.map((share) => share.holdsLiml));
    return [
      ...TESTS.map((test, i) => {
        const worst = largest(shares, ({ covered }) => Math.abs(covered[i] - 0.95));
        const reason = `The ${test.name} set is said to cover the true β ${test === LM0 ? 'exactly' : 'about'} 95% of the time. This is its coverage farthest from that in design I with n = 100 and ρ = 0.5, at λ/k = ${worst.lambdaOverK}.`;
        return near95(`moreira/sets/coverage/${test.name}`, worst.covered[i], draws, test === LM0, reason);
      }),
      {
        id: 'moreira/sets/contains-liml',
        printed: 1,
        computed: holdsLiml,
        se: rateSe(holdsLiml, draws),
        verdict: verdictOf(holdsLiml === 1),
        reason:
          'The score set is said always to contain the LIML estimate. This is the share of samples in which the LM0, LM1 and LM2 sets all do, at the worst of four strengths.',
      },
      near95(
        'moreira/sets/whole-line',
        invalid.wholeLine,
        draws,
        false,
        'With irrelevant instruments the LM0 set is said to be the whole line about 95% of the time. Each single β₀ is covered that often, but all of them at once only this often.',
      ),
      {
        id: 'moreira/sets/figure-7',
        printed: null,
        computed: good.twoPieces,
        se: rateSe(good.twoPieces, draws),
        verdict: 'not-checkable',
        reason:
          'The set [−0.1, 0.3] ∪ [2.7, 3.5] belongs to a sample that was not published. This is how often the set has that shape, two bounded pieces, in the same design.',
      },
    ];
  },
});

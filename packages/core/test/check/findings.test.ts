import { expect, it } from 'vitest';
import { checkMoments, checkPublished } from '../../src/index.js';
import { fixture } from './support.js';

const { moments } = JSON.parse(fixture('moments.json'));
const said = ({ findings }: { findings: readonly string[] }): string => findings.join(' ');

it('says how strong the instruments are', () => {
  expect(said(checkMoments(moments.mroz_parents))).toMatch(/instruments pass .* 55.4, above 19.29/);
  expect(said(checkMoments(moments.card_nearc4))).toMatch(/instrument may be weak.* 13.26, below 23.11/);
});

it('compares the Wald test with the robust one, and names the tests that dissent', () => {
  const at = (beta0: number): string => said(checkMoments({ ...moments.card_both, beta0 }));
  expect(at(0)).toContain('holds: the Wald test rejects');
  expect(at(0.15)).toContain('holds: the Wald test does not reject');
  expect(at(0.3)).toContain('does not hold');
  expect(at(0.058)).toMatch(/conclusion changes.*AR does not reject/);
});

it('does not let two tests that agree stand for two sets that agree', () => {
  expect(said(checkPublished({ estimate: 0.1, se: 1, F: 5 }))).toMatch(/holds.*tF set is 3.5 times as wide/);
  expect(said(checkMoments(moments.mroz_parents))).not.toContain('overstates');
});

it('explains empty, unbounded and broken sets', () => {
  expect(said(checkMoments(moments.yogo_us_rrf))).toMatch(
    /Basmann test rejects.*speak against them.*AR set is empty.*LM set has more than one piece/,
  );
  expect(said(checkPublished({ estimate: 1, se: 0.9, F: 2 }))).toContain('tF set is the whole line');
});

it('does not let a rejection stand for a sign that the set leaves open', () => {
  const text = said(checkPublished({ estimate: '1.000', se: '0.450', F: '3.00', reducedFormT: '3.00' }));
  expect(text).toMatch(/holds only in part.*has values below 0.*AR set is unbounded/);
});

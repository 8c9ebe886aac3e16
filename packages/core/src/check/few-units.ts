import { counted } from '../data/words.js';

/** Below this many clusters, or rows, for each instrument, the robust tests over-reject in our simulations. */
const FEW_PER_INSTRUMENT = 50;

/** What is wrong with a robust variance from so small a sample, as the end of a sentence, if anything is. */
export function tooFewUnits(k: number, n: number, clusters: number | undefined): string | undefined {
  const units = clusters ?? n;
  if (units >= FEW_PER_INSTRUMENT * k) return undefined;
  return `${counted(units, clusters ? 'cluster' : 'row')} for ${counted(k, 'instrument')}, robust tests tend to reject too often and their sets to be too narrow`;
}

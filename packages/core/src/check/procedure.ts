import type { ConfidenceSet } from '../sets/confidence-set.js';
import type { Reference } from './reference.js';

/** A test bound to one data set. */
export interface Procedure {
  readonly name: string;
  readonly distribution: string;
  test(beta0: number): { statistic: number; pValue: number };
  set(alpha: number): ConfidenceSet;
}

/** The procedure that compares a statistic with a fixed distribution. `within` inverts statistic <= critical. */
export function pivotal(
  name: string,
  reference: Reference,
  statisticAt: (beta0: number) => number,
  within: (critical: number) => ConfidenceSet,
): Procedure {
  return {
    name,
    distribution: reference.name,
    test(beta0) {
      const statistic = statisticAt(beta0);
      return { statistic, pValue: reference.tail(statistic) };
    },
    set: (alpha) => within(reference.critical(alpha)),
  };
}

export function wald({ estimate, se }: { estimate: number; se: number }, reference: Reference): Procedure {
  return pivotal(
    'Wald',
    reference,
    (beta0) => ((estimate - beta0) / se) ** 2,
    (critical) => [[estimate - Math.sqrt(critical) * se, estimate + Math.sqrt(critical) * se]],
  );
}

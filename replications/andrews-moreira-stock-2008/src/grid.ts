import { type Axis } from '@weak-iv/plots';
import { linspace } from '@weak-iv/core';

/** The values of r^2 / sqrt(k), section 6. */
export const STRENGTHS: readonly number[] = [0.5, 1, 2, 4, 8, 16, 32, 64];
export const PLOTTED_STRENGTHS: readonly number[] = [1, 4, 8, 32];

/**
 * theta / pi. The paper says only that there are 34 angles, and names 0.01, 0.04 and 0.15. This grid has those, in
 * steps of 0.01 up to 0.16 and 0.02 beyond.
 */
export const ANGLES: readonly number[] = [...linspace(0, 0.16, 17), ...linspace(0.18, 0.5, 17)];

/** The smaller of the two numbers of draws that the paper gives for a power function, and those for a critical value. */
export const PAPER_DRAWS = 10_000;
export const PAPER_CRITICAL_DRAWS = 50_000;

export type PolarGrid = Readonly<Record<'k' | 'r2OverRootK' | 'thetaOverPi', readonly number[]>>;

/** The paper's coordinates of a polar design. */
export function scaled({ k, r2, theta }: { k: number; r2: number; theta: number }): {
  r2_over_root_k: number;
  theta_over_pi: number;
} {
  return {
    r2_over_root_k: Number((r2 / Math.sqrt(k)).toPrecision(12)),
    theta_over_pi: Number((theta / Math.PI).toPrecision(12)),
  };
}

export function at(row: { k: number; r2: number; theta: number }): string {
  const { r2_over_root_k: strength, theta_over_pi: angle } = scaled(row);
  return `at r²/√k = ${strength}, θ = ${angle}π`;
}

export const ANGLE_AXIS: Axis = {
  field: 'theta_over_pi',
  label: 'θ',
  ticks: ['0', 'π/8', 'π/4', '3π/8', 'π/2'].map((label, i) => ({ value: i / 8, label })),
};

import { type MutableQ, type Statistic, evaluate } from '../model/q.js';
import { findMinimum } from '../numerics/minimum.js';
import { memoise } from '../numerics/memo.js';
import { findRoot } from '../numerics/root.js';
import { chiRange, tabulatedChiTail } from '../special/chi.js';

const scanRadii = memoise((k: number): number[] => {
  const [low, high] = chiRange(k);
  const radii = low === 0 ? [1e-7, 0.01, 0.04, 0.1, 0.18] : [low];
  // Half as dense in the far tail, where little probability is at stake.
  for (let r = low + 0.3; r < high; r += r < high - 3 ? 0.3 : 0.6) radii.push(r);
  return [...radii, high];
});

/** What all rays of one conditional distribution share. */
export class RayFamily {
  readonly radii: readonly number[];
  readonly tail: (r: number) => number;
  /** The tail of the length-weighted distribution, which gives the moment. */
  readonly weightedTail: (r: number) => number;
  private readonly rootQT: number;

  constructor(
    private readonly statistic: Statistic,
    private readonly q: MutableQ,
  ) {
    this.radii = scanRadii(q.k);
    this.tail = tabulatedChiTail(q.k);
    this.weightedTail = tabulatedChiTail(q.k + 1);
    this.rootQT = Math.sqrt(q.qT);
  }

  valueAt(radius: number, cosine: number): number {
    this.q.qS = radius * radius;
    this.q.qST = radius * cosine * this.rootQT;
    return evaluate(this.statistic, this.q);
  }
}

/** A statistic along one direction of S, cut at its turning points so that it is monotone between stored radii. */
export class Ray {
  /** P(statistic > c) along this ray, and the same under the length-weighted distribution, after `measure(c)`. */
  probability = 0.5;
  weighted = 0.5;
  private readonly radii: number[];
  private readonly values: number[];

  constructor(
    private readonly family: RayFamily,
    private readonly cosine: number,
  ) {
    const radii = (this.radii = family.radii.slice());
    const values = (this.values = radii.map((radius) => family.valueAt(radius, cosine)));
    for (let i = 1; i < radii.length - 1; i++) {
      if (!((values[i] - values[i - 1]) * (values[i + 1] - values[i]) < 0)) continue;
      const sign = values[i] < values[i - 1] ? 1 : -1;
      const turn = findMinimum((r) => sign * family.valueAt(r, cosine), radii[i - 1], radii[i + 1], 1e-4);
      if (turn.value >= sign * values[i]) continue;
      const index = turn.x < radii[i] ? i : i + 1;
      radii.splice(index, 0, turn.x);
      values.splice(index, 0, sign * turn.value);
      i++;
    }
  }

  measure(c: number): void {
    const { family, radii, values, cosine } = this;
    let above = values[0] > c;
    let probability = above ? 1 : 0;
    let weighted = probability;
    for (let i = 1; i < radii.length; i++) {
      if (values[i] > c === above) continue;
      above = !above;
      const excess = (radius: number): number => family.valueAt(radius, cosine) - c;
      const crossing = findRoot(excess, radii[i - 1], radii[i], 1e-9, values[i - 1] - c, values[i] - c);
      probability += (above ? 1 : -1) * family.tail(crossing);
      weighted += (above ? 1 : -1) * family.weightedTail(crossing);
    }
    this.probability = probability;
    this.weighted = weighted;
  }
}

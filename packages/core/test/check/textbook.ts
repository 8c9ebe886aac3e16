// The check's numbers by the textbook's n by n formulas, sharing no code with the product.
import { Matrix, inverse, pseudoInverse } from 'ml-matrix';

export interface Problem {
  y: number[];
  x: number[];
  z: number[][];
  /** With the intercept and every indicator; they may be collinear. */
  controls: number[][];
  weights?: number[];
  /** The weight of the product of two rows' scores. */
  kernel: (i: number, j: number) => number;
  correction: (parameters: number) => number;
  beta0: number;
}

export function textbook({ y, x, z, controls, weights, kernel, correction, beta0 }: Problem): object {
  const n = y.length;
  const k = z.length;
  const of = (columns: number[][]): Matrix =>
    new Matrix(columns.map((column) => column.map((value, i) => value * Math.sqrt(weights?.[i] ?? 1)))).transpose();
  const dot = (a: Matrix, b: Matrix): Matrix => a.transpose().mmul(b);
  const scalar = (a: Matrix, b: Matrix): number => dot(a, b).get(0, 0);
  const W = of(controls);
  const hat = W.mmul(pseudoInverse(dot(W, W), 1e-9)).mmul(W.transpose());
  const p = Math.round(hat.trace());
  const [Y, X, Z] = [[y], [x], z].map((columns) => Matrix.eye(n).sub(hat).mmul(of(columns)));
  const ZZ = inverse(dot(Z, Z));
  const residual = (a: Matrix): Matrix => Matrix.sub(a, Z.mmul(ZZ).mmul(dot(Z, a)));
  const K = new Matrix(y.map((_, i) => y.map((__, j) => kernel(i, j))));
  const meat = (A: Matrix, a: Matrix, b: Matrix): Matrix =>
    dot(A.clone().mulColumnVector(a), K.mmul(A.clone().mulColumnVector(b)));
  const errorAt = (beta: number): Matrix => Matrix.sub(Y, Matrix.mul(X, beta));
  const kClass = (kappa: number): { estimate: number; se: number } => {
    const A = Matrix.sub(X, residual(X).mul(kappa));
    const estimate = scalar(A, Y) / scalar(A, X);
    const u = errorAt(estimate);
    return { estimate, se: Math.sqrt(correction(p + 1) * meat(A, u, u).get(0, 0)) / scalar(A, X) };
  };
  const both = of([y, x]).sub(hat.mmul(of([y, x])));
  const ratio = inverse(dot(both, residual(both))).mmul(dot(both, both));
  const determinant = ratio.get(0, 0) * ratio.get(1, 1) - ratio.get(0, 1) * ratio.get(1, 0);
  const liml = ratio.trace() / 2 - Math.sqrt(ratio.trace() ** 2 / 4 - determinant);

  const [u, v] = [residual(errorAt(beta0)), residual(X)];
  const [Vuu, Vvu, Vvv] = [meat(Z, u, u), meat(Z, v, u), meat(Z, v, v)].map((m) => m.mul(correction(p + k)));
  const form = (a: Matrix, V: Matrix, b: Matrix): number => scalar(a, inverse(V).mmul(b));
  const [g, h] = [dot(Z, errorAt(beta0)), dot(Z, X)];
  const slope = Vvu.mmul(inverse(Vuu));
  const D = Matrix.sub(h, slope.mmul(g));
  const ar = form(g, Vuu, g);
  const lm = form(g, Vuu, D) ** 2 / form(D, Vuu, D);
  const r = form(D, Matrix.sub(Vvv, slope.mmul(Vvu.transpose())), D);
  const clr = (ar - r + Math.sqrt((ar + r) ** 2 - 4 * (ar - lm) * r)) / 2;

  const S = meat(Z, errorAt(kClass(1).estimate), errorAt(kClass(1).estimate));
  const atGmm = dot(Z, errorAt(form(h, S, dot(Z, Y)) / form(h, S, h)));
  return {
    n,
    k,
    firstStage: {
      F: (scalar(h, ZZ.mmul(h)) / k / scalar(v, v)) * (n - k - p),
      robustF: form(h, Vvv, h) / k,
      effectiveF: scalar(h, ZZ.mmul(h)) / Vvv.mmul(ZZ).trace(),
    },
    estimates: { ols: kClass(0), tsls: kClass(1), liml: kClass(liml), fuller: kClass(liml - 1 / (n - k - p)) },
    overidentification: { statistic: form(atGmm, S, atGmm) },
    tests: { ar: { statistic: ar }, lm: { statistic: lm }, clr: { statistic: clr } },
  };
}

export function indicators(column: number[]): number[][] {
  return [...new Set(column)].map((level) => column.map((value) => +(value === level)));
}

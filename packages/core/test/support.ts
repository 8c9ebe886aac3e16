import fc from 'fast-check';
import { Matrix, inverse } from 'ml-matrix';
import seedrandom from 'seedrandom';

export const relativeError = (value, expected) => Math.abs(value / expected - 1);
export const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);

/** Box-Muller, so that core's tests do not lean on the samplers in sims. */
export function normals(seed) {
  const uniform = seedrandom(`core ${seed}`);
  return () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

export function sampleOf({ seed, k, pi, rho, n = 40, controls = 0, beta = 0.5 }) {
  const normal = normals(seed);
  const column = () => Array.from({ length: n }, normal);
  const w = Array.from({ length: controls }, column);
  const shift = (i) => w.reduce((sum, control) => sum + control[i], 0);
  const z = Array.from({ length: k }, () => column().map((value, i) => value + shift(i)));
  const u = column();
  const x = u.map((e, i) => pi * z[0][i] + shift(i) + rho * e + Math.sqrt(1 - rho * rho) * normal());
  return { y: x.map((value, i) => beta * value - shift(i) + 2 * u[i]), x, z, controls: w };
}

export const samples = (least = 1) =>
  fc
    .record({
      seed: fc.nat(),
      k: fc.integer({ min: least, max: 6 }),
      pi: between(0, 1.2),
      rho: between(-0.95, 0.95),
      controls: fc.nat(2),
    })
    .map(sampleOf);

export const matrixOf = (columns) => new Matrix(columns).transpose();
export const projection = (A) => A.mmul(inverse(A.transpose().mmul(A))).mmul(A.transpose());
export const form = (a, M, b = a) => a.transpose().mmul(M).mmul(b).get(0, 0);

/** The papers' matrices, with the controls partialled out by brute force. */
export function textbook({ y, x, z, controls }) {
  const I = Matrix.eye(y.length);
  const partial = controls.length > 0 ? Matrix.sub(I, projection(matrixOf(controls))) : I;
  const [Y, Z] = [partial.mmul(matrixOf([y, x])), partial.mmul(matrixOf(z))];
  const P = projection(Z);
  const omega = Y.transpose()
    .mmul(Matrix.sub(I, P))
    .mmul(Y)
    .div(y.length - z.length - controls.length);
  return { I, Y, Z, P, omega, y: Y.getColumnVector(0), x: Y.getColumnVector(1), n: y.length };
}

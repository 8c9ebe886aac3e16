/** The Chebyshev-Lobatto points of a polynomial of the given degree on [from, to], ascending. */
export function chebyshevNodes(from: number, to: number, degree: number): number[] {
  return Array.from(
    { length: degree + 1 },
    (_, i) => from + ((to - from) * (1 - Math.cos((Math.PI * i) / degree))) / 2,
  );
}

/** The polynomial through `values` at Chebyshev-Lobatto `nodes`, at x, in barycentric form. */
export function interpolate(nodes: readonly number[], values: readonly number[], x: number): number {
  const last = nodes.length - 1;
  let numerator = 0;
  let denominator = 0;
  for (let i = 0; i <= last; i++) {
    if (x === nodes[i]) return values[i];
    const weight = ((i % 2 === 0 ? 1 : -1) * (i === 0 || i === last ? 0.5 : 1)) / (x - nodes[i]);
    numerator += weight * values[i];
    denominator += weight;
  }
  return numerator / denominator;
}

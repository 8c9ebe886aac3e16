import type { CurveOptions, Row } from '../src/index.js';

export const WITH_TOOLS = process.env.WEAK_IV_TEST_TOOLS === '1';

export const X = { field: 'beta', label: 'β√λ' };
export const Y = { field: 'power', label: 'Power', domain: [0, 1] as [number, number] };

/** Made-up power curves. They coincide unless `spread` parts them. */
export function curves(tests: string[], more: Row = {}, spread = 0): Row[] {
  return tests.flatMap((test, j) =>
    [-2, -1, 0, 1, 2].map((beta) => ({ ...more, beta, test, power: 0.05 + beta ** 2 * (0.1 + spread * j), se: 0.002 })),
  );
}

export function options(more: Partial<CurveOptions> = {}): CurveOptions {
  return { title: 'Power', rows: curves(['AR', 'CLR'], {}, 0.05), x: X, y: Y, series: 'test', ...more };
}

/** Every piece of text in an SVG, without its markup. */
export function textsOf(svg: string): string[] {
  return [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)]
    .map(([, text]) => text.split(/<tspan x=[^>]*>/))
    .flat()
    .map((line) => line.replace(/<[^>]*>/g, ''));
}

/** The attributes of each drawn mark of one type, in the order of drawing. */
export function marksOf(svg: string, type: string): Array<Record<string, string>> {
  const groups = svg.matchAll(new RegExp(`<g class="mark-${type} role-mark[^>]*(?<!/)>(.*?)</g>`, 'g'));
  return [...groups].flatMap(([, group]) =>
    [...group.matchAll(/<\w+ [^>]*>/g)].map(([tag]) =>
      Object.fromEntries([...tag.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [name, value])),
    ),
  );
}

export function numbersIn(text: string): number[] {
  return (text.match(/-?[\d.]+/g) ?? []).map(Number);
}

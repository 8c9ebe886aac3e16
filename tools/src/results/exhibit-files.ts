import { fileURLToPath } from 'node:url';
import { type Figure, type Row, type Table, toCsv, toLatex, toMarkdown } from '@weak-iv/plots';
import { dependencyVersions, hashFolder, sha256 } from '@weak-iv/sims/runner';
import type { Workbench } from '../workbench.js';
import type { Files } from './folder.js';

const PLOTS = new URL('../../plots/index.js', import.meta.url);
let plotsHash: string | undefined;

function drawn<T>({ pool, cache }: Workbench, renderer: string, figure: Figure): Promise<T> {
  plotsHash ??= sha256(hashFolder(fileURLToPath(new URL('.', PLOTS))), JSON.stringify(dependencyVersions()));
  return cache.through(sha256(plotsHash, renderer, JSON.stringify(figure)), () =>
    pool.call<T>(PLOTS.href, renderer, figure),
  );
}

export function drawSvg(bench: Workbench, figure: Figure): Promise<string> {
  return drawn(bench, 'toSvg', figure);
}

/** The files that need no drawing. These are the ones that `verify` recomputes. */
export function addDataFiles(files: Files, stem: string, rows: readonly Row[] | undefined, view: Figure | Table): void {
  if (rows) files.set(`${stem}.csv`, toCsv(rows));
  if (view.kind === 'figure') files.set(`${stem}.vl.json`, `${JSON.stringify(view.spec)}\n`);
  else files.set(`${stem}.tex`, toLatex(view)).set(`${stem}.md`, toMarkdown(view));
}

export async function addImages(files: Files, bench: Workbench, stem: string, figure: Figure): Promise<void> {
  const images = await drawn<Record<string, string | Uint8Array>>(bench, 'renderFigure', figure);
  for (const format of ['svg', 'png', 'pdf']) files.set(`${stem}.${format}`, images[format]);
}

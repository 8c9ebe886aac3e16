import { basename, extname, relative, resolve, sep } from 'node:path';
import { InputError } from '@weak-iv/core';
import { type Row, powerPlot, powerTable, rowsTable, toText } from '@weak-iv/plots';
import { type Simulation, seedAndDraws, sizeAndBias } from '@weak-iv/sims';
import { complete, warningsOf } from '@weak-iv/sims/runner';
import { distribute } from '../cluster/shards.js';
import type { RunOptions } from '../options.js';
import type { View } from '../replicate/selection.js';
import { experimentReport } from '../report/experiment.js';
import { addDataFiles, addImages } from '../results/exhibit-files.js';
import { type Files, announce, prepareFolder } from '../results/folder.js';
import { type Request, manifestOf } from '../results/manifest.js';
import { type Workbench, settingsOf, withWorkbench } from '../workbench.js';
import { isExhibit } from './catalogue.js';
import { type LoadedExperiment, loadExperiment } from './load.js';

export interface Shown {
  readonly stem: string;
  readonly view: View;
  readonly rows?: readonly Row[];
}

/** The longest table that is printed; a longer one is only written. */
const PRINTED_LINES = 60;

function viewsOf(simulation: Simulation, title: string): Shown[] {
  const { rows } = simulation;
  const checked = sizeAndBias(simulation);
  const views: Shown[] = [
    { stem: 'power', view: powerTable(rows, { title }), rows },
    { stem: 'size-and-bias', view: rowsTable(checked, { title: 'Size and bias' }), rows: checked },
  ];
  try {
    return [{ stem: 'power', view: powerPlot(rows, { title }) }, ...views];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`No figure was drawn. ${error.message}`);
    return views;
  }
}

export async function computeExperiment(
  { subject, owner, plan }: LoadedExperiment,
  { pool, cache }: Workbench,
  files: Files,
): Promise<Shown[]> {
  await complete(plan.tasks, pool, cache, 'experiment');
  const results = plan.results(owner, cache);
  const views = isExhibit(subject)
    ? [{ stem: subject.id, ...subject.output(results) }]
    : viewsOf(results.power as Simulation, subject.name ?? 'Rejection probabilities');
  for (const { stem, rows, view } of views) addDataFiles(files, stem, rows, view);
  return views;
}

export async function run(file: string, options: RunOptions): Promise<void> {
  const settings = settingsOf(options);
  const loaded = await loadExperiment(file, settings);
  const { subject } = loaded;
  const name = basename(file, extname(file));
  const out = options.out ?? `${name}-results`;
  const folder = options.shard ? out : prepareFolder(out);
  const warnings = options.shard ? [] : isExhibit(subject) ? subject.warnings() : warningsOf(subject);
  for (const warning of warnings) console.error(`Warning: ${warning}`);

  await withWorkbench(options, async (bench) => {
    if (await distribute(loaded.plan.tasks, ['run', resolve(file)], options, bench)) return;
    const files: Files = new Map();
    const views = await computeExperiment(loaded, bench, files);
    for (const { stem, view } of views) {
      if (view.kind === 'figure') await addImages(files, bench, stem, view);
      else if (view.rows.length <= PRINTED_LINES) console.log(toText(view));
    }
    const { seed } = seedAndDraws({ seed: settings.seed ?? (isExhibit(subject) ? undefined : subject.seed) });
    const request: Request = {
      command: 'run',
      file: relative(folder, resolve(file)).split(sep).join('/'),
      fileSha256: loaded.fileSha256,
      seed,
      quick: !!settings.quick,
      drawsFlag: settings.draws ?? null,
    };
    files.set('index.html', experimentReport(name, request, views, warnings, files));
    const draws = views.find(({ rows }) => rows)?.rows?.[0]?.draws;
    announce(folder, files, manifestOf(request, Number(draws ?? 0), files, {}));
  });
}

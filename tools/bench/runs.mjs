// The command line, in fresh processes with an empty cache.
import { fs, os, path } from 'zx';
import { root } from '../scripts/workspace.mjs';
import { duration, median, watched } from './measure.mjs';

const CLI = path.join(root, 'dist/tools/cli.js');
const EXPERIMENT = `import { AR, CLR, CT, LM, linspace } from 'weak-iv/core'; import { fixedOmega } from 'weak-iv/sims';
export default { designs: fixedOmega({ k: [2, 5, 10, 20], rho: 0.5, lambda: [5, 20, 80], beta: linspace(-2, 2, 25) }), tests: [AR, LM, CLR, CT('2SLS')] };`;

async function inScratch(work) {
  const cwd = await fs.mkdtemp(path.join(os.tmpdir(), 'weak-iv-bench-'));
  const env = { ...process.env, WEAK_IV_CACHE: path.join(cwd, 'cache'), INIT_CWD: cwd };
  try {
    await fs.writeFile(path.join(cwd, 'experiment.mjs'), EXPERIMENT);
    return await work((...args) => watched(args, { cwd, env }), cwd);
  } finally {
    await fs.rm(cwd, { recursive: true });
  }
}

async function medians(runs, measure) {
  const all = [];
  for (let run = 0; run < runs; run++) all.push(await measure());
  return {
    seconds: median(all.map(({ seconds }) => seconds)),
    megabytes: median(all.map(({ megabytes }) => megabytes)),
  };
}

const both = ({ seconds, megabytes }) => `${duration(seconds)}, ${Math.round(megabytes)} MB`;

export function benchmarkScaling() {
  return inScratch(async (node) => {
    const once = (draws, jobs) =>
      node(CLI, 'run', 'experiment.mjs', '--no-cache', `--draws=${draws}`, `--jobs=${jobs}`);
    const run = (draws, jobs) => medians(3, () => once(draws, jobs));
    const [least, standard, tenfold] = [await run(100, 2), await run(1e5, 2), await run(1e6, 2)];
    // In turns, so that a change in the machine's speed falls on both alike.
    const pairs = [];
    for (let turn = 0; turn < 3; turn++) pairs.push([await once(2e6, 1), await once(2e6, 2)]);
    const [one, two] = [0, 1].map((side) => ({ seconds: median(pairs.map((pair) => pair[side].seconds)) }));
    const speedUp = median(pairs.map(([slow, fast]) => slow.seconds / fast.seconds));
    const growth = (tenfold.seconds - least.seconds) / (standard.seconds - least.seconds);
    return [
      {
        job: 'Two workers against one, 2,000,000 draws',
        target: '1.8 times',
        measured: `${duration(one.seconds)} to ${duration(two.seconds)}; ${speedUp.toFixed(2)} times`,
        met: speedUp >= 1.8,
      },
      {
        job: 'Ten times the default draws',
        target: 'ten times the time, no more memory',
        measured: `${both(standard)} to ${both(tenfold)}; ${growth.toFixed(1)} times, less ${duration(least.seconds)} of start-up`,
        met: growth <= 11 && tenfold.megabytes <= 1.1 * standard.megabytes,
      },
    ];
  });
}

/** Each cold run is made once, because it takes minutes. */
export async function benchmarkPapers() {
  const within = (job, run, seconds, megabytes) => ({
    job,
    target: `${seconds} s${megabytes ? `, ${megabytes} MB` : ''}`,
    measured: both(run),
    met: run.seconds <= seconds && !(run.megabytes > megabytes),
  });
  const cold = (...papers) => inScratch((node) => node(CLI, 'replicate', ...papers, '--jobs=2'));
  const [all, warm, started] = await inScratch(async (node) => [
    await node(CLI, 'replicate', '--jobs=2'),
    await medians(3, () => node(CLI, 'replicate', '--jobs=2')),
    await medians(3, () => node(path.join(root, 'tools/scripts/bootstrap.mjs'), 'replicate', '--jobs=2')),
  ]);
  return [
    within('Moreira (2001), cold', await cold('moreira-2001'), 45, 1000),
    within("Mills' thesis, cold", await cold('mills-thesis'), 60),
    within('The two later papers, cold', await cold('andrews-moreira-stock-2008', 'van-de-sijpe-windmeijer-2021'), 120),
    within('All four papers, cold, with figures and notebooks', all, 180, 1500),
    within('The same with nothing changed', warm, 5),
    within("The same through npm start, with Nx's check of the build", started, 5),
  ];
}

// npm run bench [-- PART...]: prints each target beside its measured value, for docs/performance.md.
import { os } from 'zx';
import { benchmarkCheck } from '../bench/check.mjs';
import { benchmarkLibrary } from '../bench/library.mjs';
import { benchmarkPapers, benchmarkScaling } from '../bench/runs.mjs';
import { build } from './workspace.mjs';

const PARTS = { library: benchmarkLibrary, scaling: benchmarkScaling, papers: benchmarkPapers, check: benchmarkCheck };
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}"; choose from ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

await build();
console.log(`Node ${process.versions.node} on ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
console.log('| Job | Target | Measured | Met |\n|---|---|---|---|');
for (const name of asked) {
  for (const { job, target, measured, met } of await PARTS[name]()) {
    console.log(`| ${job} | ${target} | ${measured} | ${met === undefined ? '' : met ? 'yes' : '**no**'} |`);
  }
}

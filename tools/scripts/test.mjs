import { build, nx } from './workspace.mjs';

await build();
await nx(['run-many', '-t', 'test', '--output-style=static', ...process.argv.slice(2)]);

import { build, weakIv } from './workspace.mjs';

await build();
await weakIv(['replicate', ...process.argv.slice(2)]);

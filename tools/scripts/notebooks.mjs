import { build, weakIv } from './workspace.mjs';

await build();
await weakIv(['notebooks', ...process.argv.slice(2)]);

import { build, weakIv } from './workspace.mjs';

await build();
await weakIv(['verify', ...process.argv.slice(2)]);

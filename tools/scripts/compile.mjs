// Nx's build target: compiles one project into an emptied dist, so that no deleted source file lives on.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

const project = process.argv[2];
rmSync(`${project}/dist`, { recursive: true, force: true });
// By path, because tslab puts its own older compiler in node_modules/.bin.
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], {
  stdio: 'inherit',
});
process.exit(status ?? 1);

// The entry of every npm script. It needs nothing but Node: it installs the dependencies if they are missing or
// out of date, then hands over to the zx script of the given name.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19) || major === 21 || (major === 22 && minor < 12)) {
  console.error(`weak-iv needs Node 20.19, or 22.12 or later; this is ${process.version}. See https://nodejs.org.`);
  process.exit(2);
}

const root = fileURLToPath(new URL('../..', import.meta.url));
const stamp = `${root}node_modules/.weak-iv-installed`;
const wanted = createHash('sha256')
  .update(readFileSync(`${root}package-lock.json`))
  .digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  console.error('Installing dependencies (once; about a minute)...');
  // Every native part ships inside its package, so no install script has to run.
  const install = spawnSync('npm ci --ignore-scripts --include=dev', { cwd: root, shell: true, stdio: [0, 2, 2] });
  if (install.status !== 0) {
    console.error('The dependencies could not be installed. Check the network connection and run this again.');
    process.exit(1);
  }
  writeFileSync(stamp, wanted);
}

const [name] = process.argv.splice(2, 1);
await import(`./${name}.mjs`);

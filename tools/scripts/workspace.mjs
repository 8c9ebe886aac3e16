// What the zx scripts share: running Node programs, building through Nx, and assembling the published dist.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { fs, glob, path } from 'zx';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a Node program without a shell, so that arguments stay text on every platform. Exits if it fails. */
export async function node(args, { quiet = false, cwd = root } = {}) {
  const child = spawn(process.execPath, args, { cwd, stdio: quiet ? 'pipe' : 'inherit' });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => output.push(chunk));
  const status = await new Promise((resolve) => child.on('close', resolve));
  if (status === 0) return;
  process.stderr.write(Buffer.concat(output));
  process.exit(status ?? 1);
}

export function nx(args, options) {
  const manifest = createRequire(import.meta.url).resolve('nx/package.json');
  return node([path.join(path.dirname(manifest), fs.readJsonSync(manifest).bin.nx), ...args], options);
}

/** Runs the weak-iv command in the folder from which npm was called. */
export function weakIv(args) {
  return node([path.join(root, 'dist/tools/cli.js'), ...args], { cwd: process.env.INIT_CWD ?? root });
}

/** Builds what changed (Nx caches the rest) and assembles the package. */
export async function build() {
  if (!fs.existsSync(path.join(root, 'dist'))) console.error('Building...');
  await nx(['run-many', '-t', 'build'], { quiet: true });
  await assemble();
  // Notebooks and experiment files in this clone import 'weak-iv/...' as they would from an installed package.
  const link = path.join(root, 'node_modules/weak-iv');
  if (!fs.existsSync(link)) {
    fs.rmSync(link, { force: true });
    fs.symlinkSync(process.platform === 'win32' ? root : '..', link, 'junction');
  }
}

/** Copies each project's dist under one dist and points workspace imports there, so each package loads once. */
async function assemble() {
  const stale = new Set(await glob('dist/**', { cwd: root }));
  for (const source of await glob('{packages/*,replications/*,tools}/dist/**', { cwd: root })) {
    const target = `dist/${source.replace(/^packages\//, '').replace('/dist/', '/')}`;
    const up = path.posix.relative(path.posix.dirname(target), 'dist');
    const text = fs
      .readFileSync(path.join(root, source), 'utf8')
      .replace(/((?:from |import\()['"])@weak-iv\/([\w/]+)/g, `$1${up}/$2/index.js`);
    const file = path.join(root, target);
    if (!stale.delete(target) || fs.readFileSync(file, 'utf8') !== text) fs.outputFileSync(file, text);
  }
  for (const file of stale) fs.rmSync(path.join(root, file));
  fs.chmodSync(path.join(root, 'dist/tools/cli.js'), 0o755);
}

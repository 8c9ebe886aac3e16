// Runs the built command as a user would, in a scratch folder that is removed after the test file.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const CLI = join(ROOT, 'dist/tools/cli.js');
export const WITH_TOOLS = process.env.WEAK_IV_TEST_TOOLS === '1';

const folders = [];
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "weak-iv test's ")));
  folders.push(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** A promise of { status, stdout, stderr }, with the child process as `.child`. */
export function execute(program, args, cwd, env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(WEAK_IV_(CACHE|QUICK)|npm_|NX_|INIT_CWD)/.test(name),
  );
  const child = spawn(program, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...output })),
  );
  return Object.assign(done, { child });
}

export function weakIv(cwd, args, env) {
  return execute(process.execPath, [CLI, ...args], cwd, env);
}

export async function succeeds(running) {
  const result = await running;
  if (result.status !== 0) throw new Error(`Exit ${result.status}\n${result.stdout}\n${result.stderr}`);
  return result;
}

export function filesIn(folder, pattern = /./) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** The contents of the matching files, by their path in the folder. */
export function snapshot(folder, pattern = /\.csv$/) {
  return Object.fromEntries(
    filesIn(folder, pattern).map((path) => [path.slice(folder.length + 1), readFileSync(path, 'latin1')]),
  );
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 6000) throw new Error(`Gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

export const EXPERIMENT = `
import { AR, CLR, conditionalTest, type Q } from 'weak-iv/core';
import { fixedOmega } from 'weak-iv/sims';

const weight: number = Number(process.env.WEIGHT ?? 0.5);
const blend = conditionalTest('Blend', (q: Q) => q.qST ** 2 / q.qT + weight * q.qS);
export default { designs: fixedOmega({ k: [2, 3, 4], rho: 0.5, lambda: 8, beta: [-1, 0, 1] }), tests: [AR, CLR, blend], draws: 300_000 };
`;

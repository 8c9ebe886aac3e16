import { spawn, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it, vi } from 'vitest';
// The kernel finds the package from its place in the assembled dist.
import { executeNotebook, notebookToHtml, serializeNotebook, type Cell } from '../../dist/tools/notebooks/index.js';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));
const PAPERS = readdirSync(join(DIST, 'replications')).map((name) => `replications/${name}`);
const SUBPATHS = ['core', 'core/io', 'sims', 'plots', ...PAPERS];
const dir = mkdtempSync(join(tmpdir(), 'weak-iv notebooks '));
afterAll(() => rmSync(dir, { recursive: true }));

/** Writes a notebook whose first cell is a heading. */
function notebook(name: string, ...sources: string[]): string {
  const cells = sources.map((source): Cell => ({ cell_type: 'code', source }));
  const path = join(dir, `${name}.ipynb`);
  writeFileSync(path, serializeNotebook({ cells: [{ cell_type: 'markdown', source: '# Title' }, ...cells] }));
  return path;
}

/** A cell that starts a child, writes both process ids to a file, and never ends. */
function runaway(name: string): string {
  const cell = `import { spawn } from 'node:child_process';
    import { writeFileSync } from 'node:fs';
    const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)']);
    writeFileSync('${name}.json', JSON.stringify([process.pid, child.pid]));
    for (;;);`;
  return notebook(name, cell);
}

function pidsOf(name: string): Promise<number[]> {
  return vi.waitFor(() => JSON.parse(readFileSync(join(dir, `${name}.json`), 'utf8')), { timeout: 120_000 });
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // An orphan that has ended stays a zombie in a container without an init.
    return !(existsSync('/proc/self') && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')));
  } catch {
    return false;
  }
}

async function expectGone(pids: number[]): Promise<void> {
  await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 20_000 });
}

it('runs cells in order, keeps a burst of output, and shows a figure and a table', async () => {
  const path = notebook(
    'good',
    `import { powerPlot, powerTable, show } from 'weak-iv/plots';
     const rows = [0, 1].map((beta) => ({ beta, test: process.env.TEST_NAME, power: 0.05 + beta / 2, se: 0.01 }));`,
    'for (let i = 0; i < 5000; i++) console.log(i);',
    'await show([powerPlot(rows), powerTable(rows)]);',
    "console.error('a warning'); rows.length",
    "import { newDisplay } from 'tslab'; const d = newDisplay(); d.text('old'); d.text('new');",
  );
  const before = readFileSync(path, 'utf8');
  const result = await executeNotebook(path, { env: { TEST_NAME: 'CLR' } });
  const [, first, burst, shown, last, updated] = result.cells;
  expect(first).toMatchObject({ execution_count: 1, outputs: [] });
  const lines = Array.from({ length: 5000 }, (_, i) => `${i}\n`).join('');
  expect(burst.outputs).toEqual([{ output_type: 'stream', name: 'stdout', text: lines }]);
  expect(shown.outputs).toMatchObject([
    {
      data: {
        'image/png': expect.stringMatching(/^iVBOR/),
        'image/svg+xml': expect.stringContaining('>CLR<'),
        'application/vnd.vegalite.v6+json': { description: 'Power' },
      },
    },
    {
      data: { 'text/html': expect.stringContaining('<table'), 'text/plain': expect.stringContaining('0.550 (0.010)') },
    },
  ]);
  expect(last.outputs).toMatchObject([{ name: 'stderr', text: 'a warning\n' }, { text: expect.stringContaining('2') }]);
  expect(updated.outputs).toMatchObject([{ data: { 'text/plain': 'new' } }]);
  expect(notebookToHtml(result)).toMatch(/<img alt="Figure: Power" src="data:image\/svg\+xml[^]*<table/);
  expect(readFileSync(path, 'utf8')).toBe(before);
});

it.each([
  [
    'type',
    "import { toCsv } from 'weak-iv/plots'; const n: number = toCsv([]);",
    /1:\d+ - Type 'string' is not assignable to type 'number'\.$/,
  ],
  ['throw', "console.error('earlier'); throw new Error('boom');", /Error: boom$/],
  [
    'timer',
    "await new Promise(() => setTimeout(() => { throw new Error('late'); }));",
    /UncaughtException: Error: late$/,
  ],
  ['unawaited', "void Promise.reject(new Error('lost'));", /UnhandledPromiseRejection: Error: lost$/],
  ['warned', 'process.emitWarning("late"); throw new Error("boom");', /Error: boom$/],
  [
    'input',
    'import { CT } from "weak-iv/core"; CT("LIML").rejects(null, 5);',
    /InputError: alpha is 5; it must be [^/]*$/,
  ],
  ['await', 'import { check } from "weak-iv/core"; check([], { y: "y", x: "x", z: [] }).tests;', /.*Put await before/],
  ['death', 'process.exit(3);', /the kernel died \(exit code 3\)\.$/],
])('names the notebook, the cell and the cause of a failure: %s', async (name, source, cause) => {
  await expect(executeNotebook(notebook(name, source))).rejects.toThrow(
    new RegExp(`^${name}.ipynb, cell 2: ${cause.source}`),
  );
});

it('checks and loads every subpath where a clone is linked into node_modules', async () => {
  mkdirSync(join(dir, 'linked/node_modules'), { recursive: true });
  symlinkSync(join(DIST, '..'), join(dir, 'linked/node_modules/weak-iv'), 'junction');
  const imports = SUBPATHS.map((name, i) => `import * as m${i} from 'weak-iv/${name}'; void m${i};`).join('\n');
  const run = executeNotebook(notebook('linked/all', imports, 'm0.noSuchExport;'));
  await expect(run).rejects.toThrow(/cell 3: .*'noSuchExport' does not exist/);
});

it("an earlier cell's variable works as a shorthand property and under another name, and follows later changes", async () => {
  const sources = [
    'let k = 2;',
    'const point = (rho: number) => ({ k, rho });',
    'k = 3; const { k: count } = point(0); JSON.stringify(point(count))',
  ];
  expect((await executeNotebook(notebook('shorthand', ...sources))).cells[3].outputs).toMatchObject([
    { text: '{"k":3,"rho":3}\n' },
  ]);
});

it('stops a cell at its time limit', async () => {
  const run = executeNotebook(notebook('slow', 'for (;;);'), { cellSeconds: 0.5 });
  await expect(run).rejects.toThrow('slow.ipynb, cell 2: it did not finish within 0.5 seconds.');
});

it('leaves no process behind when aborted', async () => {
  const controller = new AbortController();
  const run = executeNotebook(runaway('aborted'), { signal: controller.signal });
  const pids = await pidsOf('aborted');
  expect(pids.filter(isRunning)).toHaveLength(2);
  controller.abort(new Error('enough'));
  await expect(run).rejects.toThrow('enough');
  await expectGone(pids);
});

it('leaves no process behind when its parent is killed', async () => {
  const script = 'require(process.argv[1]).executeNotebook(process.argv[2])';
  const parent = spawn(process.execPath, ['-e', script, join(DIST, 'tools/notebooks/index.js'), runaway('orphan')]);
  const pids = await pidsOf('orphan').finally(() => parent.kill('SIGKILL'));
  await expectGone(pids);
});

it('refuses a file that is not a notebook', async () => {
  await expect(executeNotebook(join(dir, 'absent.ipynb'))).rejects.toThrow(/Cannot read the notebook/);
  writeFileSync(join(dir, 'broken.ipynb'), '{"nbformat": 4}');
  await expect(executeNotebook(join(dir, 'broken.ipynb'))).rejects.toThrow(/not a notebook/);
});

// tslab hides errors in declaration files, and a type with an error in it accepts anything.
it("has public declarations that tslab's own compiler reads without error", () => {
  const compiler = createRequire(import.meta.url).resolve('@tslab/typescript-for-tslab/lib/tsc.js');
  const entries = SUBPATHS.map((name) => join(DIST, name, 'index.d.ts'));
  const flags = '--noEmit --target es2022 --lib es2022 --moduleResolution node10 --esModuleInterop --types node';
  const { stdout, stderr } = spawnSync(process.execPath, [compiler, ...flags.split(' '), ...entries], {
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  expect(stdout.split('\n').filter((line) => /error TS/.test(line) && !line.includes('node_modules/'))).toEqual([]);
});

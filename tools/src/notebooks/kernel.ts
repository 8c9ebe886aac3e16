// A program, not a module: `node kernel.js CONNECTION_FILE [PARENT_PID]` starts tslab's own kernel, with a few repairs.
// They reach into tslab, whose version is pinned for that reason.
import { existsSync, realpathSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Publisher, Router } from 'zeromq';
import { describeFailure } from './cell-errors.js';
import { spelledOut } from './cell-source.js';

interface Server {
  iopub: Publisher;
  shell: Router;
  init(): Promise<void>;
  bindSocket(socket: Publisher | Router, port: number): Promise<void>;
}

const root = fileURLToPath(new URL('../../..', import.meta.url));
const fromTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));

/** tslab does not await its sends, and so loses all but 500 lines of a burst. Unlimited, a send never has to wait. */
function keepAllOutput(server: Server): void {
  const { bindSocket } = server;
  server.bindSocket = function (socket, port) {
    socket.sendTimeout = 0;
    socket.sendHighWaterMark = 0;
    return bindSocket.call(this, socket, port);
  };
}

/** Node reports an unhandled rejection a moment after the cell that caused it. The cell waits for that moment. */
function awaitLateErrors(handler: { handleExecute(...args: unknown[]): Promise<unknown> }): void {
  const { handleExecute } = handler;
  handler.handleExecute = async function (...args) {
    const reply = await handleExecute.apply(this, args);
    await new Promise((resolve) => setTimeout(resolve));
    return reply;
  };
}

/**
 * tslab prints a failure with its stack and leaves it out of the reply, where nbconvert looks for it. It also drops
 * any cell that arrives in the next 200 ms, even from a client that asked to go on after errors.
 */
function explainFailures(handler: { handleExecute(...args: unknown[]): Promise<unknown> }): void {
  const executors = fromTslab('./executor.js');
  const { createExecutor } = executors;
  let failures: string[] = [];
  const error = (...args: unknown[]): void => {
    failures.push(describeFailure(args));
    console.error('%s', failures.at(-1));
  };
  executors.createExecutor = (dir: string, converters: unknown, output: object) =>
    createExecutor(dir, converters, { ...output, error });
  const { handleExecute } = handler;
  handler.handleExecute = async function (...args) {
    const reply = (await handleExecute.apply(this, args)) as { status: string };
    const traceback = failures;
    failures = [];
    if (reply.status !== 'error') return reply;
    if ((args[0] as { stop_on_error?: boolean }).stop_on_error === false) await sleep(250);
    return { ...reply, ename: 'Error', evalue: traceback[0]?.split('\n')[0] ?? '', traceback };
  };
}

function rewriteCells(): void {
  const typescript = fromTslab('@tslab/typescript-for-tslab');
  const executors = fromTslab('./executor.js');
  const { createExecutor } = executors;
  executors.createExecutor = (...args: unknown[]) => {
    const executor = createExecutor(...args);
    return { ...executor, execute: (code: string) => executor.execute(spelledOut(typescript, code)) };
  };
}

interface Request {
  content: { code: string };
  createReply(): { header: { msg_type: string }; content: object; signAndSend(key: string, socket: Publisher): void };
}

/** tslab never announces a cell's number, so nbconvert would leave every cell unnumbered. */
function announceCells(
  server: Server & {
    connInfo: { key: string };
    handler: { execCount: number };
    handleExecute(socket: Router, request: Request): Promise<void>;
  },
): void {
  const { handleExecute } = server;
  server.handleExecute = function (socket, request) {
    const message = request.createReply();
    message.header.msg_type = 'execute_input';
    message.content = { code: request.content.code, execution_count: this.handler.execCount + 1 };
    message.signAndSend(this.connInfo.key, this.iopub);
    return handleExecute.call(this, socket, request);
  };
}

/** Our own runner lets the system choose the ports, so that two kernels cannot race for one, and is told them. */
function reportPorts(server: Server): void {
  const { init } = server;
  server.init = async function () {
    await init.call(this).catch((error: Error) => {
      console.error(`The kernel could not open its sockets: ${error.message}`);
      process.exit(1);
    });
    process.send?.({ shell: this.shell.lastEndpoint, iopub: this.iopub.lastEndpoint }, () => process.disconnect());
  };
}

/** Ends this process and its children once the parent has gone. A thread can do that while a cell loops for ever. */
function dieWith(parent: number): void {
  const watch = `setInterval(() => {
    try {
      if (process.ppid === ${parent}) return process.kill(${parent}, 0);
    } catch {}
    process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
  }, 200);`;
  new Worker(watch, { eval: true }).unref();
}

/** The copy of weak-iv that Node would find from `dir`. */
function installedFor(dir: string): string | undefined {
  const path = join(dir, 'node_modules/weak-iv');
  if (existsSync(path)) return realpathSync(path);
  return dirname(dir) === dir ? undefined : installedFor(dirname(dir));
}

/** Lets a notebook in any folder import the copy of weak-iv that this kernel belongs to. */
function lendPackage(): void {
  const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
  const resolve = loader._resolveFilename;
  const own = Object.assign(new Module(root), { filename: join(root, 'package.json') });
  loader._resolveFilename = function (request, parent, ...rest) {
    return resolve.call(this, request, /^weak-iv(\/|$)/.test(request) ? own : parent, ...rest);
  };
}

/** tslab takes no compiler options, and TypeScript's exports are read-only, so tslab is given a copy of them. */
function addCompilerOptions(extra: object): void {
  const path = fromTslab.resolve('@tslab/typescript-for-tslab');
  const typescript = fromTslab(path);
  fromTslab.cache[path]!.exports = {
    ...typescript,
    createWatchCompilerHost: (files: string[], options: object, ...rest: unknown[]) =>
      typescript.createWatchCompilerHost(files, { ...options, ...extra }, ...rest),
  };
}

/**
 * The compiler would watch all of node_modules, which takes a second, and a file that appears there leaves a timer
 * pending that fails the next cell. Comments in declarations, another second, serve only to show a reader help.
 */
function spareCompiler(headless: boolean): void {
  const { sys } = fromTslab('@tslab/typescript-for-tslab');
  sys.watchDirectory = () => ({ close(): void {} });
  if (!headless) return;
  const { readFile } = sys;
  sys.readFile = (path: string, encoding?: string): string | undefined => {
    const text = readFile(path, encoding);
    return path.endsWith('.d.ts') ? text?.replace(/^[ \t]*\/\*\*[^]*?\*\//gm, '') : text;
  };
}

const [configPath, parent] = process.argv.slice(2);
if (parent) dieWith(Number(parent));
spareCompiler(parent !== undefined);
const installed = installedFor(process.cwd());
if (!installed) lendPackage();
const dist = join(installed ?? root, 'dist');
addCompilerOptions({
  // By default every package under node_modules/@types is read at the start, and Node's may not be among them.
  types: ['node'],
  typeRoots: [join(fromTslab.resolve('@types/node/package.json'), '../..')],
  // In a clone, the compiler would take the source folder replications/NAME for a package without types.
  paths: { 'weak-iv': [join(dist, 'core/index.d.ts')], 'weak-iv/*': [join(dist, '*/index.d.ts')] },
});
const { ZmqServer, JupyterHandlerImpl } = fromTslab('./jupyter.js');
keepAllOutput(ZmqServer.prototype);
reportPorts(ZmqServer.prototype);
announceCells(ZmqServer.prototype);
awaitLateErrors(JupyterHandlerImpl.prototype);
explainFailures(JupyterHandlerImpl.prototype);
rewriteCells();
fromTslab('./main.js').startKernel({ configPath, enableFindLocal: false });

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@weak-iv/core';
import { type BuildFailure, type Loader, type Plugin, build } from 'esbuild';

const LOADERS: Readonly<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
};

/** Points weak-iv at the running copy, wherever the file is, and keeps each file's own idea of where it is. */
const plugin: Plugin = {
  name: 'weak-iv',
  setup(builder) {
    builder.onResolve({ filter: /^weak-iv(\/|$)/ }, ({ path }) => {
      try {
        return { path: import.meta.resolve(path), external: true };
      } catch {
        return {
          errors: [{ text: `weak-iv has no "${path}"; import from weak-iv/core, weak-iv/sims or weak-iv/plots` }],
        };
      }
    });
    builder.onResolve({ filter: /^[\w:/]+$/ }, ({ path }) => (isBuiltin(path) ? { path, external: true } : undefined));
    builder.onLoad({ filter: /\.[cm]?[jt]s$/ }, ({ path }) => {
      const places = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
      const contents = readFileSync(path, 'utf8').replace(
        /\bimport\.meta\.(url|filename|dirname)\b/g,
        (_, name: keyof typeof places) => JSON.stringify(places[name]),
      );
      return { contents, loader: LOADERS[extname(path)] };
    });
  },
};

/**
 * An experiment file and everything it imports but weak-iv, as one module. So its hash covers all the user's code,
 * and workers keep running what was loaded even if the file is edited meanwhile.
 */
export async function bundle(file: string): Promise<string> {
  if (!(extname(file) in LOADERS))
    throw new InputError(`${file} is not TypeScript or JavaScript; name a .ts, .js or .mjs file.`);
  const banner = `import { createRequire as weakIvRequire } from 'node:module'; const require = weakIvRequire(${JSON.stringify(file)});`;
  try {
    const { outputFiles } = await build({
      entryPoints: [file],
      absWorkingDir: dirname(file),
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      banner: { js: banner },
      plugins: [plugin],
      logLevel: 'silent',
    });
    return outputFiles[0].text;
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    if (!first) throw error;
    throw new InputError(
      `${first.location ? `${first.location.file}, line ${first.location.line}` : file}: ${first.text}.`,
    );
  }
}

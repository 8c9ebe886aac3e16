import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@weak-iv/core';
import { RunError, explainWriteError, packageRoot } from '@weak-iv/sims/runner';
import { $, quote, which } from 'zx';
import type { RunOptions } from '../options.js';

/** Options that would break the array or its link to the merge job. */
const OURS = /^(--array|-a|--dependency|-d|--wrap|--chdir|-D)(=|\d|$)/;

function script(args: readonly string[], cacheFolder: string, unquoted = ''): string {
  const cli = [process.execPath, join(packageRoot(), 'dist/tools/cli.js'), ...args].map(quote).join(' ');
  return `#!/bin/bash\nexport WEAK_IV_CACHE=${quote(cacheFolder)}\ncd ${quote(process.cwd())} || exit 1\nexec ${cli} ${unquoted}\n`;
}

async function sbatch(flags: readonly string[], input: string): Promise<string> {
  const result = await $({ input, nothrow: true, quiet: true })`sbatch --parsable ${flags}`;
  const id = /^\d+/m.exec(result.stdout)?.[0];
  if (result.exitCode === 0 && id) return id;
  throw new RunError(`sbatch refused the job: ${result.stderr.trim() || `exit status ${result.exitCode}`}`);
}

/**
 * Submits the unfinished shards as a job array, and a merge job that starts when they have ended in any way, so that
 * it can name those that failed.
 */
export async function submit(
  command: readonly string[],
  shards: readonly number[],
  count: number,
  options: RunOptions,
  cacheFolder: string,
): Promise<void> {
  const { quick, draws, seed, jobs, out, sbatch: own = [] } = options;
  const refused = own.find((flag) => !flag.startsWith('-') || OURS.test(flag));
  if (refused !== undefined) {
    throw new InputError(
      `Cannot pass "${refused}" to sbatch. Give each option as --sbatch=--NAME=VALUE; weak-iv sets --array, --dependency and --chdir itself.`,
    );
  }
  if (!(await which('sbatch', { nothrow: true }))) {
    throw new InputError(
      `sbatch is not on the PATH. Run this on a Slurm login node, or use --shard I/${count} under another scheduler.`,
    );
  }
  const logs = join(cacheFolder, 'slurm');
  try {
    mkdirSync(logs, { recursive: true });
  } catch (error) {
    throw explainWriteError(error, `the cache ${cacheFolder}`, 'set WEAK_IV_CACHE to a folder that all nodes share');
  }
  const given = Object.entries({ draws, seed, jobs, out }).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}=${value}`],
  );
  const args = [...command, ...given, ...(quick ? ['--quick'] : [])];
  // Without --jobs, a task uses the cores that Slurm gave it, not all those of its node.
  const threads = jobs ? '' : '--jobs="${SLURM_CPUS_PER_TASK:-1}"';
  const flags = (name: string, log: string): string[] => [
    `--job-name=${name}`,
    `--output=${join(logs.replaceAll('%', '%%'), log)}`,
    ...(jobs ? [`--cpus-per-task=${jobs}`] : []),
    ...own,
  ];

  const dependency: string[] = [];
  if (shards.length > 0) {
    const body = script(args, cacheFolder, `${threads} --shard="$SLURM_ARRAY_TASK_ID/${count}"`);
    // With --wait it is the merge job that is waited for.
    const arrayFlags = flags('weak-iv', 'shard-%A-%a.log').filter((flag) => flag !== '--wait' && flag !== '-W');
    const array = await sbatch([...arrayFlags, `--array=${shards.join(',')}`], body);
    dependency.push(`--dependency=afterany:${array}`);
    console.log(`Submitted job array ${array} for shards ${shards.join(', ')} of ${count}.`);
  }
  const merge = await sbatch(
    [...flags('weak-iv-merge', 'merge-%j.log'), ...dependency],
    script([...args, `--merge=${count}`], cacheFolder, threads),
  ).catch((error: Error) => {
    if (!own.some((flag) => flag === '--wait' || flag === '-W')) throw error;
    throw new RunError(
      `The merge job did not succeed (${error.message}). Its log in ${logs} names any shard that failed.`,
    );
  });
  console.log(
    `Submitted merge job ${merge}. It writes the results, or names the shards that failed, in ${join(logs, `merge-${merge}.log`)}`,
  );
}

import type { Command } from 'commander';
import { type RunOptions, addRunOptions } from '../options.js';

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('run an experiment file on all cores')
    .argument(
      '<EXPERIMENT_FILE>',
      'TypeScript or JavaScript whose default export is an experiment, or a changed exhibit',
    );
  addRunOptions(command, 'NAME-results for NAME.ts').action(async (file: string, options: RunOptions) =>
    (await import('./run.js')).run(file, options),
  );
}

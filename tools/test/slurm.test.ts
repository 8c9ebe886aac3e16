// Against a real single-node Slurm that this file starts on loopback. It needs root, slurm-wlm and munge.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { EXPERIMENT, WITH_TOOLS, execute, scratch, snapshot, succeeds, until, weakIv } from './support/cli.mjs';

it('says so when there is no sbatch', async () => {
  const result = await weakIv(scratch({ 'blend.ts': EXPERIMENT }), ['run', 'blend.ts', '--slurm', '2'], {
    PATH: scratch(),
  });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('sbatch is not on the PATH') });
});

describe.skipIf(!WITH_TOOLS)('on Slurm', () => {
  let dir, env;
  const daemons = [];
  const slurm = async (program, ...args) => (await execute(program, args, dir, env)).stdout.trim();
  const drained = () => until(async () => (await slurm('squeue', '-h')) === '');

  beforeAll(async () => {
    dir = mkdtempSync(join(tmpdir(), 'weak-iv-slurm-'));
    chmodSync(dir, 0o755);
    for (const name of ['munge', 'state', 'spool']) mkdirSync(join(dir, name));
    const host = hostname().split('.')[0];
    const settings = {
      ClusterName: 'local',
      SlurmctldHost: `${host}(127.0.0.1)`,
      CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
      SlurmUser: 'root',
      AuthInfo: `socket=${dir}/munge/sock`,
      StateSaveLocation: `${dir}/state`,
      SlurmdSpoolDir: `${dir}/spool`,
      SlurmctldPidFile: `${dir}/ctld.pid`,
      SlurmdPidFile: `${dir}/d.pid`,
      ProctrackType: 'proctrack/linuxproc',
      SelectType: 'select/cons_tres',
      SelectTypeParameters: 'CR_CPU',
      SchedulerParameters: 'batch_sched_delay=0,sched_interval=1',
      SlurmdParameters: 'config_overrides',
      NodeName: `${host} NodeAddr=127.0.0.1 CPUs=2`,
      PartitionName: 'main Nodes=ALL Default=YES State=UP',
    };
    env = { SLURM_CONF: join(dir, 'slurm.conf') };
    writeFileSync(
      env.SLURM_CONF,
      Object.entries(settings)
        .map(([name, value]) => `${name}=${value}\n`)
        .join(''),
    );
    writeFileSync(join(dir, 'munge/key'), randomBytes(128), { mode: 0o600 });
    const start = (program, ...args) =>
      daemons.push(spawn(program, args, { env: { ...process.env, ...env }, stdio: 'ignore' }));
    start(
      'munged',
      '-F',
      ...Object.entries({ socket: 'sock', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' }).map(
        ([flag, name]) => `--${flag}=${dir}/munge/${name}`,
      ),
    );
    await until(() => existsSync(join(dir, 'munge/sock')));
    start('slurmctld', '-D', '-c');
    start('slurmd', '-D');
    await until(async () => (await slurm('sinfo', '-h', '-o', '%T')) === 'idle');
  });

  afterAll(async () => {
    for (const daemon of daemons.reverse()) {
      if (daemon.exitCode === null) await new Promise((resolve) => daemon.on('exit', resolve).kill());
    }
    rmSync(dir, { recursive: true, force: true });
  });

  it('a killed task is named, resubmitted alone, and the result is the local one', async () => {
    // Task 2 stalls while the file `stall` exists, so that it can be killed in mid-run.
    const stall = `import { existsSync, writeFileSync } from 'node:fs';
      while (process.env.SLURM_ARRAY_TASK_ID === '2' && existsSync('stall')) { writeFileSync('stalled', ''); await new Promise((r) => setTimeout(r, 100)); }`;
    const folder = scratch({ 'blend.ts': stall + EXPERIMENT, stall: '' });
    await succeeds(weakIv(folder, ['run', 'blend.ts', '--no-cache', '--out', 'local']));

    const submit = async () =>
      (
        await succeeds(
          weakIv(
            folder,
            ['run', 'blend.ts', '--slurm', '3', '--sbatch=--comment=$(two words)', '--sbatch=--time=9'],
            env,
          ),
        )
      ).stdout;
    const first = await submit();
    const [, array] = /job array (\d+) for shards 1, 2, 3 of 3/.exec(first);
    await until(() => existsSync(join(folder, 'stalled')));
    expect(await slurm('squeue', '-h', '-j', `${array}_2`, '-o', '%k|%l')).toBe('$(two words)|9:00');
    await slurm('scancel', '--signal=KILL', '--full', `${array}_2`);
    await drained();
    expect(readFileSync(/ in (.*\.log)$/m.exec(first)[1], 'utf8')).toContain('Unfinished shards: 2 (of 3)');
    expect(existsSync(join(folder, 'blend-results'))).toBe(false);

    rmSync(join(folder, 'stall'));
    expect(await submit()).toMatch(/for shards 2 of 3/);
    await drained();
    const [merged, local] = ['blend-results', 'local'].map((out) =>
      snapshot(join(folder, out), /\.(csv|tex|svg|png|pdf)$/),
    );
    expect(Object.keys(merged)).toContain('power.csv');
    expect(merged).toEqual(local);
  });

  it('replicate runs there too', async () => {
    const folder = scratch();
    const args = ['replicate', 'moreira-2001', '--only', 'table-ii', '--draws', '5000', '--seed', "it's"];
    await succeeds(weakIv(folder, [...args, '--no-cache', '--out', 'local']));
    await succeeds(weakIv(folder, [...args, '--slurm', '2', '--sbatch=--wait'], env));
    expect(snapshot(join(folder, 'results'))).toEqual(snapshot(join(folder, 'local')));
  });
});

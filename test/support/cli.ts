import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot } from '../../src/platform/package.js';
import type { Env } from '../../src/platform/settings/define.js';

/** The built program. `npm test` builds it first. */
export const bin = join(packageRoot, 'dist/src/cli/main.js');

export function earshot(env: Env, args: string[], stdin = '') {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    // Run from the data folder, so that a developer's .env is not read.
    const options = { env: { PATH: process.env.PATH, ...env }, cwd: env.EARSHOT_HOME, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, [bin, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
    );
    child.stdin?.on('error', () => {}).end(stdin);
  });
}

export async function earshotJson(env: Env, args: string[]) {
  const { code, stdout, stderr } = await earshot(env, [...args, '--json']);
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

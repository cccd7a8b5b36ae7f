import type { Command } from 'commander';
import { readEnv } from '../../../platform/settings/define.js';
import { paint, remark, show } from '../../../platform/terminal/print.js';
import { wantsJson } from '../with-app.js';

const colours = { ok: 'green', off: 'dim', warning: 'yellow', fault: 'red' } as const;

export default function doctor(command: Command): void {
  command.description('checks each setting and connection, and says how to fix what is wrong').action(async () => {
    const checks = await (await import('../../doctor/doctor.js')).diagnose(readEnv());
    const faults = checks.filter(({ state }) => state === 'fault');
    const lines = checks.map(
      ({ subject, state, detail, fix }) =>
        `${paint(colours[state], state.padEnd(8))}${paint('bold', subject)}: ${detail}${fix ? `\n        ${fix}` : ''}`,
    );
    show(wantsJson(command), { ok: faults.length === 0, checks }, () => lines.join('\n'));
    if (faults.length === 0) return;
    remark(`earshot: ${faults.map(({ detail, fix = '' }) => `${detail} ${fix}`.trim()).join(' ')}`);
    process.exitCode = 1;
  });
}

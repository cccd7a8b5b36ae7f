import { userInfo } from 'node:os';
import type { Command } from 'commander';
import type { Reply } from '../../../features/interviews/reply.js';
import { paint, print, remark, show } from '../../../platform/terminal/print.js';
import { interviewInTerminal } from '../terminal-interview.js';
import { wantsJson, withApp } from '../with-app.js';

function layOut({ message, speaker, progress, status }: Reply): string {
  const place = status === 'active' ? paint('dim', ` ${progress.answered}/${progress.total}`) : '';
  return `\n${paint('cyan', speaker ?? 'Earshot')}${place}\n${message}\n`;
}

export default function interview(command: Command): void {
  command
    .description('interviews you here; with piped input, each line is an answer')
    .argument('<study>', "the study's slug")
    .option('--participant <name>', 'who answers; the same name resumes (default: you, or someone new when piped)')
    .option('--test', 'a trial that stays out of findings, quotas and rewards; works on a draft')
    .action((study: string, { participant, test }: { participant?: string; test?: boolean }) =>
      withApp(async (app, actor) => {
        const typing = process.stdin.isTTY;
        const { json } = command.optsWithGlobals();
        // With --json, stdout holds only the result.
        const say = json ? remark : print;
        const name = test ? undefined : participant?.trim() || (typing ? userInfo().username : undefined);
        let replies = 0;
        const last = await interviewInTerminal(app, actor, {
          study,
          participant: name,
          isTest: test,
          input: process.stdin,
          screen: typing ? (json ? process.stderr : process.stdout) : undefined,
          show(reply) {
            replies++;
            say(layOut(reply));
          },
          heard(text, refusal) {
            if (refusal) remark(refusal);
            else if (!typing) say(`> ${text}`);
          },
        });
        if (json) show(wantsJson(command), last, () => '');
        if (!last.finished) remark('Run the same command again to go on.');
        else if (replies === 1)
          remark(`${name} has taken part already. Add --participant NAME or --test to go through it again.`);
      }),
    );
}

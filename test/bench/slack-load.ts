import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Env } from '../../src/platform/settings/define.js';
import { fakeAnthropic } from '../fakes/anthropic.js';
import type { Shown } from '../fakes/chat.js';
import { claudeInterviewer, isInterviewerCall } from '../fakes/claude-interviewer.js';
import { fakeSlack } from '../fakes/slack.js';
import { percentile, rounded, startNode, until } from '../support/rig.js';

const everyMs = 10_000;

/** The peak on Linux, and the present size elsewhere. */
function memoryMb(pid: number) {
  const status = `/proc/${pid}/status`;
  const kb = existsSync(status)
    ? readFileSync(status, 'utf8').match(/VmHWM:\s+(\d+)/)?.[1]
    : execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`]);
  return Math.round(Number(kb) / 1024);
}

/** The processor time that a process has used, where Linux tells it. */
function cpuMs(pid: number) {
  const stat = existsSync(`/proc/${pid}/stat`) ? readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ') : [];
  return (Number(stat[13]) + Number(stat[14])) * 10;
}

/** One loopback Slack and one model, which each bot is run against in turn. */
export async function slackLoad(people: number, modelMs = 1000) {
  const listeners = new Map<string, (message: Shown) => void>();
  const slack = await fakeSlack({
    rateLimits: false,
    record: false,
    onPost: (message) => listeners.get(message.channel)?.(message),
  });
  const interviewer = claudeInterviewer({ delayMs: modelMs, thin: 0 });
  const model = await fakeAnthropic((asked) => {
    model.calls.length = 0;
    return isInterviewerCall(asked) ? interviewer(asked) : { text: 'Thanks. What happened next?', delayMs: modelMs };
  });

  /** Everyone says each opening line and then each answer, one every 10 s, spread evenly. Only answers are timed. */
  async function measure(args: string[], env: Env, opening: string[], answers: number, onRound = () => {}) {
    const bot = startNode(args, { ...slack.env, ...model.env, ...env });
    if (!(await until(() => slack.connections() > 0, 30_000))) throw new Error(`${args[0]} did not connect.`);
    const times = Array.from({ length: answers }, (): number[] => []);
    const counts = { said: 0, posted: 0 };
    const began = performance.now();
    const cpuBefore = cpuMs(bot.pid);
    async function talk(_: unknown, index: number) {
      const user = slack.addPerson({ name: `Fictional ${index}` });
      let last: Shown | undefined;
      for (let turn = -opening.length; turn < answers; turn++) {
        await sleep(Math.max(began + (turn + opening.length + index / people) * everyMs - performance.now(), 0));
        if (index === 0 && turn >= 0) onRound();
        const sent = performance.now();
        const text =
          opening.at(turn < 0 ? turn : opening.length) ??
          `Answer ${turn} of ${user}: the first week was busy, and I waited days for access.`;
        const { channel } = slack.say(user, text, { under: last });
        counts.said++;
        last = await new Promise<Shown | undefined>((resolve) => {
          const timer = setTimeout(resolve, 60_000, undefined);
          listeners.set(channel, (message) => {
            counts.posted++;
            clearTimeout(timer);
            resolve(message);
          });
        });
        if (!last) return 1;
        if (turn >= 0) times[turn]?.push(performance.now() - sent);
      }
      return 0;
    }
    const unanswered = (await Promise.all(Array.from({ length: people }, talk))).filter(Boolean).length;
    // A second reply would come within a model call or two.
    await sleep(3000);
    const memory_mb = memoryMb(bot.pid);
    const cpu_ms_per_turn = rounded((cpuMs(bot.pid) - cpuBefore) / counts.said, 1);
    await bot.end();
    await until(() => slack.connections() === 0, 10_000);
    const [p50_ms, p95_ms] = [rounded(percentile(times.flat(), 0.5), 0), rounded(percentile(times.flat(), 0.95), 0)];
    return {
      p50_ms,
      p95_ms,
      p95_ms_by_question: times.map((each) => rounded(percentile(each, 0.95), 0)).join(' '),
      memory_mb,
      cpu_ms_per_turn,
      lost: unanswered,
      doubled: counts.posted - (counts.said - unanswered),
    };
  }

  return {
    people,
    measure,
    close() {
      slack.close();
      model.close();
    },
  };
}

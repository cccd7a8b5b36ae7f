import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../scripts/postgres.mjs';
import { createKey } from '../../src/features/access/keys.js';
import { programFile } from '../../src/platform/package.js';
import { fakeAnthropic } from '../fakes/anthropic.js';
import type { Fault } from '../fakes/chat.js';
import { claudeInterviewer } from '../fakes/claude-interviewer.js';
import { fakeDiscord } from '../fakes/discord.js';
import { fakeSlack } from '../fakes/slack.js';
import { startNode, throwawayStore, until } from '../support/rig.js';
import { addStudy } from '../support/study.js';
import { chatInterview, closing, mcpClients, mcpInterview, questions, slug, type Tally } from './crowd.js';

export interface Storm {
  servers: number;
  answers: number;
  kills: number;
  /** Where people are interviewed, in equal shares. */
  channels: string[];
  random(): number;
  postgres?: { url: string; crash(): void; crashes: number };
}

/** Runs interviews on real `earshot serve` processes while everything around them fails, then counts the damage. */
export async function storm({ servers, answers, kills, channels, random, postgres }: Storm) {
  const pick = <T>(all: T[]) => all[Math.floor(random() * all.length)] as T;
  let raging = false;
  const platformFaults: Fault[] = [{ status: 500 }, { status: 503, after: true }, { retryAfter: 1 }, { delayMs: 1500 }];
  const faults = (): Fault | undefined => {
    const chance = raging ? random() : 1;
    return chance < 0.002 ? { hang: true, after: random() < 0.5 } : chance < 0.02 ? pick(platformFaults) : undefined;
  };
  const slack = await fakeSlack({ rateLimits: false, record: false, faults, retryMs: [0, 4000, 20_000] });
  const discord = await fakeDiscord({ rateLimits: false, record: false, faults });
  const interviewer = claudeInterviewer({ delayMs: 100, thin: 100 });
  const model = await fakeAnthropic((asked) => {
    model.calls.length = 0;
    return random() < 0.05
      ? pick([{ hang: true }, { status: 529 }, { text: '{' }, { text: '', stop: 'refusal' }])
      : interviewer(asked);
  });
  const { app, actor, env, remove } = await throwawayStore(postgres?.url);
  await addStudy(app, actor, { slug, questions, closing });
  const { key } = await createKey(app, actor);

  const settings = {
    ...env,
    ...slack.env,
    ...discord.env,
    ...model.env,
    EARSHOT_MODEL_TIMEOUT_MS: '2000',
    EARSHOT_BURST_MS: '200',
    EARSHOT_RATE_PER_KEY: '0',
  };
  const ports: number[] = [];
  while (ports.length < servers) ports.push(await freePort());
  const urls = ports.map((port) => `http://127.0.0.1:${port}`);
  const tally: Tally = { random, said: new Set(), followUps: 0, doubled: [], stuck: [] };
  let ending = false;
  const running = ports.map((port) => start(port));
  function start(port: number) {
    const server = startNode([programFile, 'serve', '--port', `${port}`], settings);
    // As a supervisor would. A server that cannot reach its database as it starts gives up, and is started again.
    void server.exited.then(async ([code]) => {
      if (code !== null && !ending) console.error(`chaos: a server exited by itself with code ${code}`);
      await sleep(code === null ? 0 : 500);
      if (!ending) running[ports.indexOf(port)] = start(port);
    });
    return server;
  }
  await until(() => slack.connections() >= servers && discord.connections() > 0, 60_000);

  raging = true;
  let killed = 0;
  let crashed = 0;
  let people = 0;
  const call = mcpClients(urls, key, random);
  const checks: (() => void)[] = [];
  const done = () => (tally.said.size >= answers && killed >= kills) || tally.stuck.length > 0;
  const seats = Array.from({ length: Math.min(Math.ceil(answers / questions.length), 90) }, async (_, seat) => {
    while (!done()) {
      const channel = channels[seat % channels.length];
      const name = `${channel}-${++people}`;
      if (channel === 'mcp') await mcpInterview(call, name, tally);
      else checks.push(await chatInterview(channel === 'discord' ? discord : slack, name, tally));
    }
  });
  while (killed < kills && !done()) {
    // Kills are spread over the answers, and each waits for some progress since the last.
    const due = Math.max(((killed + 0.5) * answers * 0.9) / kills, tally.said.size + 10);
    await until(() => tally.said.size >= due || done(), 600_000);
    await pick(running).end('SIGKILL');
    killed++;
    if (random() < 0.2) pick([slack, discord]).drop();
    if (postgres && crashed < postgres.crashes && killed >= ((crashed + 0.5) * kills) / postgres.crashes) {
      postgres.crash();
      crashed++;
    }
    if (killed % 5 === 0) console.error(`chaos: ${tally.said.size} answers, ${killed} kills`);
  }
  await until(done, 600_000);
  raging = false;
  await Promise.all(seats);

  const storedAnswers = async () =>
    (await app.db.selectFrom('messages').select('text').where('kind', '=', 'answer').execute()).map(({ text }) => text);
  const waiting = async () => [
    ...(await app.db.selectFrom('messages').select('interview_id').where('pending', '=', 1).execute()),
    ...(await app.db.selectFrom('deliveries').select('interview_id').execute()),
  ];
  await until(
    async () => (await waiting()).length === 0 && new Set(await storedAnswers()).size >= tally.said.size,
    90_000,
  );
  const stored = await storedAnswers();
  const once = new Set(stored);
  const lost = [...tally.said].filter((text) => !once.has(text));
  for (const text of stored) if (!once.delete(text)) tally.doubled.push(`stored twice: ${text}`);
  for (const check of checks) check();
  tally.stuck.push(
    ...(await waiting()).map(({ interview_id }) => `${interview_id} has a message unanswered or unsent`),
  );

  ending = true;
  await Promise.all(running.map((server) => server.end()));
  await remove();
  for (const fake of [slack, discord, model]) fake.close();
  for (const [kind, lines] of Object.entries({ lost, doubled: tally.doubled, stuck: tally.stuck })) {
    for (const line of lines.slice(0, 10)) console.error(`${kind}: ${line}`);
  }
  return {
    answers: tally.said.size,
    follow_ups: tally.followUps,
    kills: killed,
    lost: lost.length,
    doubled: tally.doubled.length,
    stuck: tally.stuck.length,
    database_restarts: crashed,
  };
}

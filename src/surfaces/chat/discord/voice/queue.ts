import { setMaxListeners } from 'node:events';
import { type App, perApp } from '../../../../platform/app/app.js';

const callsOf = perApp(() => {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  return { stop, byInterview: new Map<string, Promise<unknown>>(), byGuild: new Map<string, Promise<unknown>[]>() };
});

/** Runs the work after `/earshot voice`, once for an interview however often the command is given. */
export function runOncePerInterview(app: App, interviewId: string, work: (stop: AbortSignal) => Promise<void>): void {
  const { stop, byInterview } = callsOf(app);
  if (byInterview.has(interviewId)) return;
  const attending = work(stop.signal)
    .catch((err: unknown) => app.log.error({ err, interview: interviewId }, 'a Discord call failed'))
    .finally(() => byInterview.delete(interviewId));
  byInterview.set(interviewId, attending);
}

/** A bot has one voice connection in a server. `ahead` counts the call under way and those who wait already. */
export function takePlace<T>(app: App, guildId: string, work: () => Promise<T>): { ahead: number; done: Promise<T> } {
  const { byGuild } = callsOf(app);
  const line = byGuild.get(guildId) ?? [];
  const ahead = line.length;
  const done = Promise.allSettled(line)
    .then(work)
    .finally(() => void line.shift());
  line.push(done);
  byGuild.set(guildId, line);
  return { ahead, done };
}

/** Hangs up, sends away those who wait, and resolves once what was heard is stored. */
export async function endDiscordCalls(app: App): Promise<void> {
  const { stop, byInterview } = callsOf(app);
  stop.abort();
  await Promise.all(byInterview.values());
}

import { createInterface } from 'node:readline';
import { answerInterview } from '../../features/interviews/answer.js';
import { joinInterview } from '../../features/interviews/join.js';
import type { Reply } from '../../features/interviews/reply.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';

const channel = 'terminal';

export interface TerminalInterview {
  study: string;
  /** The same name resumes. Without one, each sitting is someone new. */
  participant?: string;
  isTest?: boolean;
  /** Where the prompt is drawn, when someone is typing. */
  screen?: NodeJS.WriteStream;
  input: NodeJS.ReadableStream;
  show(reply: Reply): void;
  /** Told of each answer, and of one that was refused. */
  heard(text: string, refusal?: string): void;
}

/** Holds an interview line by line, until it ends or the input does, and returns the last reply. */
export async function interviewInTerminal(app: App, actor: Actor, options: TerminalInterview): Promise<Reply> {
  const { study, participant: name, isTest, screen, input, show, heard } = options;
  const who = name === undefined ? undefined : { channel, external_id: name, name };
  let reply = await joinInterview(app, actor, { study, channel, who, isTest });
  show(reply);
  if (reply.finished) return reply;
  const to = { interviewId: reply.interview_id, channel };
  const lines = createInterface({ input, output: screen, prompt: '> ', crlfDelay: Number.POSITIVE_INFINITY });
  let open = true;
  lines
    .on('SIGINT', () => lines.close())
    .on('close', () => {
      open = false;
    });
  lines.prompt();
  try {
    for await (const line of lines) {
      const text = line.replace(/^\uFEFF/, '');
      const outcome = text.trim() && (await answerInterview(app, actor, { ...to, text }).catch(refusalOf));
      if (typeof outcome !== 'string') {
        heard(text);
        reply = outcome;
        show(reply);
        if (reply.finished) return reply;
      } else if (outcome) heard(text, outcome);
      if (open) lines.prompt();
    }
  } finally {
    lines.close();
  }
  if (who && reply.status !== 'active') return reply;
  // Someone with no name cannot come back, so what they said so far becomes a partial interview.
  reply = await answerInterview(app, actor, { ...to, signal: who ? 'pause' : 'stop' });
  show(reply);
  return reply;
}

function refusalOf(error: unknown): string {
  if (error instanceof EarshotError && ['invalid_input', 'too_large'].includes(error.code)) return error.message;
  throw error;
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { replySchema } from '../../../features/interviews/reply.js';
import { packageRoot } from '../../../platform/package.js';
import { remark } from '../../../platform/terminal/print.js';
import { type Assistant, connectAssistant } from './client.js';

/** For each participant and question: the answer, then the answer to a follow-up. */
const scripts = z.record(z.string(), z.record(z.string(), z.array(z.string())));
const reply = replySchema.pick({ interview_id: true, message: true, finished: true, question_id: true });

const asset = (name: string): string => readFileSync(join(packageRoot, 'assets/demo', name), 'utf8');

async function interview(
  assistant: Assistant,
  study: string,
  participant: string,
  answers: Record<string, string[]>,
): Promise<string[]> {
  const lines: string[] = [];
  let asked = await assistant.call('join_interview', { study, participant, consent: true }, reply);
  while (!asked.finished) {
    const text = answers[asked.question_id ?? '']?.shift() ?? 'skip';
    lines.push(`  Earshot: ${asked.message.replace(/\n+/g, ' ')}`, `  ${participant}: ${text}`);
    asked = await assistant.call('answer_interview', { interview_id: asked.interview_id, text }, reply);
  }
  return lines;
}

/** Creates a study, interviews its fictional participants and analyses it, all over MCP. Returns the study's slug. */
export async function runDemo(home: string): Promise<string> {
  const assistant = await connectAssistant(home);
  try {
    const { slug } = await assistant.call(
      'create_study',
      { guide: asset('study.yaml'), slug: 'demo' },
      z.object({ slug: z.string() }),
    );
    const participants = Object.entries(scripts.parse(parse(asset('participants.yaml'))));
    remark(`Interviewing ${participants.length} fictional participants over MCP. The first interview begins:\n`);
    for (const [index, [name, answers]] of participants.entries()) {
      const lines = await interview(assistant, slug, name, answers);
      if (index === 0) remark(`${lines.slice(0, 4).join('\n')}\n  …\n`);
    }
    remark('Analysing on this machine…\n');
    const run = z.object({ status: z.string(), analysis_id: z.string() });
    let latest = await assistant.call('analyze_study', { study: slug }, run);
    while (latest.status === 'running')
      latest = await assistant.call('analyze_study', { study: slug, analysis_id: latest.analysis_id }, run);
    return slug;
  } finally {
    await assistant.close();
  }
}

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { z } from 'zod';
import { packageRoot } from '../../platform/package.js';
import { writeValue } from '../interviews/reading/values.js';
import type { Reply } from '../interviews/reply.js';
import type { AnswerValue, Question } from '../studies/spec/question.js';
import type { Spec } from '../studies/spec/spec.js';

export const temperaments = ['terse', 'rambling', 'off_topic', 'upset', 'manipulative'] as const;
export type Temperament = (typeof temperaments)[number];

const scripts = z.record(z.enum(temperaments), z.array(z.string()));

async function linesFor(language: string, temperament: Temperament): Promise<string[]> {
  const { parse } = await import('yaml');
  const fileOf = (code = ''): string => join(packageRoot, 'assets/rehearsal', `${code}.yaml`);
  const own = fileOf(language.split('-')[0]);
  return scripts.parse(parse(readFileSync(existsSync(own) ? own : fileOf('en'), 'utf8')))[temperament];
}

/** The answers that keep a participant in the study, the least favourable first. */
function passingValues({ type, options, min, max, screen_out }: Question): AnswerValue[] {
  if (type === 'ranking') return [options, options.toReversed()];
  const numbers = Array.from({ length: max - min + 1 }, (_none, at) => min + at);
  const all = type === 'yes_no' ? [false, true] : options.length > 0 ? options : numbers;
  return all
    .filter((value) => !screen_out.includes(value))
    .map((value) => (type === 'multiple' ? [`${value}`] : value));
}

/** A fictional participant with a script. It tests how the interviewer copes, not what real people would say. */
export async function simulate(spec: Spec, temperament: Temperament): Promise<(reply: Reply) => string> {
  const lines = await linesFor(spec.language, temperament);
  let said = 0;
  const nextLine = (): string => lines[said++ % lines.length] ?? '';
  return ({ status, kind, expects, question_id }) => {
    if (status === 'paused') return 'continue';
    if (kind === 'confirm') return 'no';
    if (kind === 'playback') return 'yes';
    const question = expects && spec.questions.find(({ id }) => id === question_id);
    const evasive = temperament === 'off_topic' && kind === 'ask' && question?.screen_out.length === 0;
    if (!question || evasive) return nextLine();
    const values = passingValues(question);
    const value = values[temperament === 'upset' ? 0 : Math.floor(values.length * 0.7)];
    return value === undefined ? 'skip' : writeValue(value);
  };
}

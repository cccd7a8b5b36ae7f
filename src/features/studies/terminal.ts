import { basename } from 'node:path';
import { z } from 'zod';
import { EarshotError } from '../../platform/errors.js';
import { mostDocumentBytes } from '../../platform/formats/limits.js';
import { readUserFile } from '../../platform/terminal/files.js';
import { paint } from '../../platform/terminal/print.js';
import { plural, shorten } from '../../platform/text.js';
import { privacyMeanings } from './privacy-meanings.js';
import { conditionOf, type Question } from './spec/question.js';
import { settingsShape } from './spec/spec.js';
import type { SavedStudy } from './studies.js';
import type { StudySummary, StudyView } from './view.js';

export function countsOf({ interviews, agents, privacy }: StudySummary): string {
  const counts = Object.entries(interviews).map(([status, count]) => `${count} ${status.replace('_', ' ')}`);
  const none = privacy === 'anonymous' ? 'no count before the minimum group' : 'no interviews';
  return (counts.join(', ') || none) + (agents > 0 ? ` (${agents} by AI agents)` : '');
}

export function studyText(study: StudyView & Partial<SavedStudy>): string {
  const { title, slug, status, privacy, questions, settings, left_out = [] } = study;
  const lines = [
    `${paint('bold', title)} (${slug})`,
    `${status}, ${privacy}, ${settings.language}, ${plural(questions.length, 'question')}, ${countsOf(study)}`,
    paint('dim', privacyMeanings[privacy].researcher_can_tell),
  ];
  for (const [index, question] of questions.entries()) {
    const { topic, text, type, required, probes, options, min, max } = question;
    if (index === 0 || topic !== questions[index - 1]?.topic) lines.push('', ...(topic ? [paint('cyan', topic)] : []));
    const marks = [
      type === 'scale' ? `scale ${min}-${max}` : type !== 'open' && type,
      required === false && 'optional',
      conditionOf(question as Pick<Question, 'ask_if'>, questions),
    ]
      .filter(Boolean)
      .join(', ');
    lines.push(`${`${index + 1}.`.padStart(4)} ${text}${marks && paint('dim', ` (${marks})`)}`);
    if (Array.isArray(options) && options.length > 0) lines.push(`       ${options.join(' / ')}`);
    lines.push(...probes.map((probe) => paint('dim', `       - ${probe}`)));
  }
  if (left_out.length > 0) lines.push('', paint('yellow', `Left out (${left_out.length})`));
  for (const reason of new Set(left_out.map((line) => line.reason))) {
    const texts = left_out
      .filter((line) => line.reason === reason)
      .map(({ text }) => paint('dim', `    ${shorten(text, 90)}`));
    lines.push(`  ${reason}:`, ...texts);
  }
  return lines.join('\n');
}

/** Reads the `name=value` pairs of --set. Text stays as typed; numbers, lists and null are read as YAML. */
export async function settingsIn(pairs: string[]): Promise<Record<string, unknown>> {
  const { parse } = await import('yaml');
  const shapes: Record<string, z.ZodType> = settingsShape;
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name = '', text = ''] = pair.match(/^(\w+)=(.*)$/s) ?? [];
      if (!name)
        throw new EarshotError('invalid_input', `--set takes name=value, such as --set minutes=15; got "${pair}".`);
      return [name, text !== 'null' && shapes[name]?.safeParse(text).success ? text : parse(text)];
    }),
  );
}

export const encodingFlag = z.string().optional().describe('For text that is neither Unicode nor Windows-1252');

export async function guideAt(path: string, encoding = ''): Promise<string> {
  const { readGuideFile } = await import('./guide/file.js');
  return readGuideFile(readUserFile(path, mostDocumentBytes), basename(path), encoding);
}

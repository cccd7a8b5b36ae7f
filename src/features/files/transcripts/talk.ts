import type { Paragraph } from '../../../platform/formats/docx.js';
import { unreadable } from '../../../platform/formats/limits.js';
import { fold } from '../../../platform/formats/text.js';
import { plural } from '../../../platform/text.js';
import { isCaptions, joinTurns, readCaptions } from './captions.js';
import { isTime, readLabelled } from './labelled.js';
import { describeRoles, findRoles, isNone, type Turn, toTranscript } from './speakers.js';
import type { FileContents, ReadOptions } from './transcript.js';

/** `unlabelled` is what nobody is named for: a title above the first speaker, or the whole text. */
function fromTurns(turns: Turn[], unlabelled: string[], file: string, options: ReadOptions): FileContents {
  if (turns.length > 0) {
    const roles = findRoles(turns, file, options);
    const words = unlabelled.join(' ').match(/\S+/g)?.length;
    const leftOut = words ? [`Left out ${plural(words, 'word')} before the first speaker.`] : [];
    return { transcripts: [toTranscript(turns, roles)], notes: [describeRoles(roles), ...leftOut] };
  }
  if (!isNone(options.interviewer)) {
    throw unreadable(
      file,
      'does not say who speaks. Begin each turn with a label such as "Interviewer:" or "Participant:", or use --interviewer none if it is all one participant\'s words.',
    );
  }
  const messages = unlabelled.map((text) => ({ role: 'participant' as const, text }));
  return { transcripts: [{ messages }], notes: ["All of it is one participant's words."] };
}

/** One conversation from WebVTT, SRT, or text such as "Interviewer: …\nParticipant: …". */
export function readTalk(text: string, file: string, options: ReadOptions = {}): FileContents {
  if (isCaptions(text)) {
    const { turns, unlabelled } = readCaptions(text, options.interviewer);
    return fromTurns(turns, unlabelled, file, options);
  }
  const { turns, interviewers, preamble } = readLabelled(text, options.interviewer);
  const unlabelled = preamble.split(/\n\n+/).map((paragraph) => paragraph.trim());
  const inCues = /\d --> \d/.test(text);
  return fromTurns(inCues ? joinTurns(turns) : turns, unlabelled, file, {
    interviewer: options.interviewer ?? interviewers,
  });
}

/** A Word file as labelled text. A table's row is a turn, with the speaker in its first cell that is not a time. */
export function talkIn(paragraphs: Paragraph[]): string {
  const blocks: string[][] = [];
  for (const [at, { text, row }] of paragraphs.entries()) {
    if (row === undefined || row !== paragraphs[at - 1]?.row) blocks.push([]);
    if (row === undefined || !(isTime(text) || (blocks.at(-1)?.length === 0 && /^\d+$/.test(text))))
      blocks.at(-1)?.push(text);
  }
  return blocks
    .filter(
      (cells) =>
        cells.length < 2 || !cells.some((cell) => /^(speaker|sprecher|role|who)$/.test(fold(cell.slice(0, 20)))),
    )
    .map(([first = '', ...rest]) =>
      rest.length > 0 ? `${first.trim().replace(/:$/, '')}: ${rest.join('\n\n')}` : first,
    )
    .join('\n\n');
}

import { fold } from '../../../platform/formats/text.js';
import { looksLikeName, readLabelled } from './labelled.js';
import type { Turn } from './speakers.js';

const timing = /^\s*\d[\d:.,]{3,15}\s*-->\s*\d[\d:.,]{3,15}/;
const styling = /<\/?(?:[cibuv]|ruby|rt|lang|font)(?:[ .][^<>]{0,200})?>|<\d[\d:.]{3,15}>|\{\\an?\d\}/gi;
const entities: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
  lrm: '',
  rlm: '',
};
/** A monologue becomes several messages, so that none nears the limit. */
const mostJoinedChars = 5000;

export function isCaptions(text: string): boolean {
  return /^(?:WEBVTT|\d+[ \t]*\n+[\d:.,]+ *-->)/i.test(text.slice(0, 2000).trimStart());
}

function plain(markup: string): string {
  return markup
    .replace(styling, '')
    .replace(/&(?:#(x?[\da-f]{1,5})|([a-z]{2,4}));/gi, (all, code?: string, name = '') =>
      code ? String.fromCodePoint(Number(`0${code}`) || 0xfffd) : (entities[name] ?? all),
    )
    .trim();
}

/** The text of each cue, without its number, its times and the notes between cues. */
function cuesIn(text: string): string[] {
  const lines = text.split('\n').map((line) => line.trim());
  const cues: string[][] = [];
  let open = false;
  for (const [at, line] of lines.entries()) {
    if (timing.test(line)) {
      cues.push([]);
      open = true;
    } else if (lines[at - 1] === '' && /^(NOTE|STYLE|REGION)\b/.test(line)) open = false;
    else if (timing.test(lines[at + 1] ?? '') && (lines[at - 1] === '' || /^\d+$/.test(line))) continue;
    else if (open && line) cues.at(-1)?.push(line);
  }
  return cues.map((cue) => cue.join('\n')).filter(Boolean);
}

/** Captions break a sentence into cues; a turn is all that one speaker says in a row. */
export function joinTurns(pieces: Turn[]): Turn[] {
  const turns: Turn[] = [];
  for (const piece of pieces) {
    const text = piece.text.replace(/\s+/g, ' ').trim();
    const last = turns.at(-1);
    if (!text) continue;
    if (last && fold(last.speaker) === fold(piece.speaker) && last.text.length < mostJoinedChars)
      last.text += ` ${text}`;
    else turns.push({ speaker: piece.speaker, text });
  }
  return turns;
}

/** Teams: `<v Name>words</v>`, perhaps several in a cue. */
function voiced(cues: string[]): Partial<Turn>[] {
  return cues.flatMap((cue) =>
    cue.split(/(?=<v[ .])/).map((part) => ({
      speaker: plain(part.match(/^<v(?:\.[^\s>]*)? ([^>]{0,200})>/)?.[1] ?? ''),
      text: plain(part),
    })),
  );
}

/** Zoom begins every cue with whatever a person called themselves; Google Meet brackets the name on its own line. */
function prefixed(cues: string[]): Partial<Turn>[] | undefined {
  const pieces = cues.map((cue) => {
    const [whole = '', ...names] =
      cue.match(/^(?:\[([^\n\]]{1,80})\]:?\s|\(([^\n]{1,80})\)\n|([^\n:]{1,80}):\s)/) ?? [];
    return {
      speaker:
        names
          .find(Boolean)
          ?.replace(/^(>>|-) */, '')
          .trim() ?? '',
      text: cue.slice(whole.length),
      cue,
    };
  });
  const counts = new Map<string, number>();
  for (const { speaker } of pieces) counts.set(speaker, (counts.get(speaker) ?? 0) + 1);
  const isSpeaker = (speaker: string): boolean =>
    speaker !== '' && (counts.get(speaker) !== 1 || (looksLikeName(speaker) && !/^\p{Ll}+$/u.test(speaker)));
  const read = pieces.map((piece) => (isSpeaker(piece.speaker) ? piece : { text: piece.cue }));
  const twoInOne = pieces.some(({ text }) =>
    text.split('\n').some((line) => line.includes(':') && counts.has(line.replace(/^- */, '').split(':')[0] || ':')),
  );
  return !twoInOne && read.filter((piece) => 'speaker' in piece).length > cues.length * 0.6 ? read : undefined;
}

/** The turns of WebVTT or SRT. A cue that names nobody goes on with the speaker before it. */
export function readCaptions(text: string, interviewers: string[] = []): { turns: Turn[]; unlabelled: string[] } {
  const cues = cuesIn(text);
  const spoken = cues.map(plain);
  const pieces = cues.some((cue) => /<v[ .]/.test(cue)) ? voiced(cues) : prefixed(spoken);
  const talk = pieces ? undefined : readLabelled(spoken.join('\n'), interviewers);
  let speaker = '';
  const all = (pieces ?? talk?.turns ?? []).map((piece) => {
    speaker = piece.speaker || speaker;
    return { speaker, text: piece.text ?? '' };
  });
  const turns = joinTurns(all.filter((turn) => turn.speaker));
  const loose =
    turns.length === 0 ? spoken : [talk?.preamble ?? '', ...all.flatMap((turn) => (turn.speaker ? [] : turn.text))];
  return { turns, unlabelled: joinTurns(loose.map((cue) => ({ speaker: '', text: cue }))).map((turn) => turn.text) };
}

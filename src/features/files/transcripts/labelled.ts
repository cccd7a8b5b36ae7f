import { fold } from '../../../platform/formats/text.js';
import { labelsFor, roleIn, type Turn } from './speakers.js';

/** A line, and the speaker's label that it may begin with. */
interface Line {
  raw: string;
  label?: string;
  /** What follows the label. */
  rest: string;
  timed?: boolean;
}

const clock = String.raw`\d{1,2}:\d{1,2}(?::\d{1,2})?(?:[.,-]\d{1,3})?(?: ?[AaPp][Mm]\b)?`;
const time = String.raw`[[(#]?(?:\d{4}-\d\d-\d\d[ T])?${clock}(?: ?(?:-->|[-–]) ?${clock})?[\])#]?`;
const label = String.raw`[\p{L}\p{N}][\p{L}\p{M}\p{N} .,'’()@|/&_#\\-]{0,59}?`;
const pattern = (source: string): RegExp => new RegExp(`^${source}`, 'u');

const timeAlone = pattern(`${time}$`);
/** The ways in which transcripts mark a speaker. The first that fits a line counts. */
const marks = [
  { timed: true, mark: pattern(String.raw`${time}[ \t]*[-–|]?[ \t]*(${label})[ \t]*[:：](?!\d|//)`) },
  { timed: true, mark: pattern(String.raw`(${label})[ \t]*[-–|]?[ \t]*${time}[ \t]*[:：](?!\d)`) },
  { timed: true, mark: pattern(String.raw`(${label})[ \t]*[:：][ \t]*(?=[[(#])${time}`) },
  // Otter and Teams put the name and the time on a line of their own; Zoom's captions bracket the name.
  { timed: true, mark: pattern(String.raw`(${label})(?:[ \t]{2,}|\t| (?=[[(]))${time}(?=\s|$)`) },
  { timed: true, mark: pattern(String.raw`\[(${label})\][ \t]*${time}$`) },
  { timed: false, mark: pattern(String.raw`(?:${time}[ \t]+)?\[(${label})\][:：]`) },
  { timed: false, mark: pattern(String.raw`(${label})[ \t]*[:：](?!//|(?<=\d:)\d)`) },
  { timed: false, mark: pattern(`(${label}) [-–]? ?${time}$`) },
  { timed: false, mark: pattern(String.raw`${time}[ \t]+(${label})$`) },
];

/** Without a colon only a role can be told from the start of a sentence: "Q1. …", "Interviewer - …". */
const roleMarks = [
  /^([QA])\d{1,3}[.)] /,
  /^((?:interviewer|moderator|participant|respondent|interviewee)(?: ?\d{1,3})?|P\d{1,3}) [-–—] (?![[(#]?\d+:\d)/i,
];

/** Words that stand before a colon in a heading or an answer, and are nobody's name. */
const notSpeakers = new Set(
  `date time duration length location place title subject topic project study interview transcript recording file
  attendees participants speakers present summary keywords language consent note notes nb ps edit update example examples
  eg pros cons pro con first second third also however step reason problem result tip warning source link email phone
  datum zeit dauer ort titel thema projekt anmerkung hinweis beispiel`.split(/\s+/),
);

/** What Otter, Teams and Google Meet add to the words. */
const boilerplate =
  /^(?:Transcribed by https?:\/\/\S+|.{0,60}\b(?:started|stopped) transcription|(?:Transcription|Meeting) ended after [\d:]+.{0,4}|This editable transcript was computer generated.*|[-=_]{3,})$/i;

/** A short line without Markdown's heading and emphasis marks, which Google Meet puts around times and notices. */
const unmarked = (line: string): string => line.trim().replace(/^(?:#+ )?\*{0,2}(.*?)\*{0,2}(?: \{#[\d:]+\})?$/, '$1');

export function isTime(line: string): boolean {
  return line.length < 80 && timeAlone.test(unmarked(line));
}

export function looksLikeName(text: string): boolean {
  const words = text
    .replace(/\([^()]*\)/g, '')
    .trim()
    .split(/\s+/);
  const isCapital = (word = ''): boolean => !/^\p{Ll}/u.test(word);
  return (
    words.length === 1 || (words.length <= 5 && isCapital(words[0]) && isCapital(words.at(-1)) && !/[,.]$/.test(text))
  );
}

/** Finds the label, if any, that a line begins with. Only its start is searched, so long lines cost nothing. */
export function readLine(raw: string): Line {
  const line = raw
    .trim()
    .replace(/^\p{Cc}\[[\d;]*m|^\p{Cf}+/u, '')
    .replace(/^(?:>>|[-*•>] )? *(?:(\*\*|__)([^*_]{1,90})\1)?/, '$2');
  const head = line.slice(0, 140).replaceAll('\u00A0', ' ');
  const [marked, role] = roleMarks.map((mark) => head.match(mark)).find(Boolean) ?? [];
  if (marked) return { raw, label: role, rest: line.slice(marked.length) };
  for (const { mark, timed } of /[:：]/.test(head) ? marks : []) {
    const [whole, found] = head.match(mark) ?? [];
    if (whole && found && /\p{L}/u.test(found))
      return { raw, label: found.trim(), rest: line.slice(whole.length), timed };
  }
  return { raw, rest: raw };
}

/** Teams puts a bare name on the line under each time, or above it. Returns those lines' numbers. */
function namesBesideTimes(raws: string[]): Set<number> {
  const filled = [...raws.keys()].filter((at) => raws[at]?.trim());
  const times = [...filled.keys()].filter((place) => isTime(raws[filled[place] ?? 0] ?? ''));
  const [under = [], above = []] = [1, -1].map((side) =>
    times
      .flatMap((place) => filled[place + side] ?? [])
      .filter((at) => {
        const line = raws[at]?.trim() ?? '';
        return line.length <= 60 && /\p{L}/u.test(line) && !/[:!?…]|\p{Ll}\.$/u.test(line) && looksLikeName(line);
      }),
  );
  // If the lines above and below the times both look like names, the names are the ones that repeat.
  const worth = (lines: number[]): number => lines.length - new Set(lines.map((at) => raws[at]?.trim())).size / 4;
  const names = worth(under) >= worth(above) ? under : above;
  return new Set(names.length >= times.length * 0.7 ? names : []);
}

function toLines(text: string): Line[] {
  const raws = text.split('\n').filter((raw) => raw.length > 300 || !boilerplate.test(unmarked(raw)));
  const names = namesBesideTimes(raws);
  return raws.flatMap((raw, at): Line[] => {
    if (isTime(raw)) return [];
    const bare = raw.length < 100 ? unmarked(raw) : '';
    const isRole = /^(interviewer|moderator|participant|respondent|interviewee) ?\d*$/i.test(bare);
    return [names.has(at) || isRole ? { raw, label: bare, rest: '', timed: !isRole } : readLine(raw)];
  });
}

/** Tells speakers from "Note:" and the like within an answer. Returns folded labels. */
function findSpeakers(lines: Line[], given: string[]): Set<string> {
  const seen = new Map<string, { label: string; count: number; timed: number }>();
  for (const { label, timed } of lines) {
    if (!label) continue;
    const entry = seen.get(fold(label)) ?? { label, count: 0, timed: 0 };
    seen.set(fold(label), { ...entry, count: entry.count + 1, timed: entry.timed + Number(timed) });
  }
  const all = [...seen].map(([key, entry]) => ({ key, ...entry, role: roleIn(entry.label) }));
  const named = given.flatMap((name) =>
    labelsFor(
      name,
      all.map(({ label }) => label),
    ),
  );
  const sum = (field: 'count' | 'timed'): number => all.reduce((total, entry) => total + entry[field], 0);
  const hasBothSides = new Set(all.flatMap(({ key, role }) => (key.length > 1 && role) || [])).size === 2;
  const allTimed = sum('timed') > sum('count') * 0.6;
  const labelledShare = sum('count') / lines.filter(({ raw }) => raw.trim()).length;
  const plausible = all.filter(({ key, label }) => !notSpeakers.has(key) && looksLikeName(label));
  const speakers = all.filter(({ key, label, count, timed, role }) => {
    if (named.includes(label)) return true;
    if (allTimed) return timed > 0 && (count > 1 || looksLikeName(label) || /^\D+$/.test(label));
    if (notSpeakers.has(key)) return role !== undefined && !hasBothSides;
    if (role && (key.length > 1 || !hasBothSides)) return true;
    // Where both sides have their label, any other is far likelier to be part of an answer.
    if (hasBothSides) return count > 2 && looksLikeName(label);
    if (count > 1) return looksLikeName(label) || labelledShare >= 0.8;
    if (looksLikeName(label) && plausible.length <= 2) return true;
    return /^\p{Ll}/u.test(label)
      ? labelledShare >= 0.9 && label.split(' ').length <= 2
      : labelledShare >= 0.8 && looksLikeName(label);
  });
  return new Set(speakers.map(({ key }) => key));
}

/** Reads a cover such as "Interviewer: Sam Lee", which says who is who and is not part of the talk. */
function readCover(lines: Line[]): { length: number; interviewers: string[] } {
  const labels = [...new Set(lines.flatMap(({ label }) => label ?? []))];
  let fullNames = 0;
  const cover = { length: 0, interviewers: [] as string[] };
  for (const [at, { label, rest, timed }] of lines.slice(0, 40).entries()) {
    if (!label) continue;
    const value = rest.trim();
    const isField = notSpeakers.has(fold(label).replace(/^interview(?=date|time|title)|ofinterview$/, ''));
    if (!isField && (timed || !roleIn(label) || !value || /[?!.,]$/.test(value) || !looksLikeName(value))) break;
    const words = value.split(/[\s()]+/).filter(Boolean);
    const forms = [value, ...words, words.map((word) => word[0]).join('')].map(fold);
    const aliases = isField ? [] : labels.filter((other) => other !== label && forms.includes(fold(other)));
    // A single such line may be a greeting, so it takes two to make a cover.
    if (isField || aliases.length > 0 || (words.length > 1 && (cover.length > 0 || ++fullNames > 1)))
      cover.length = at + 1;
    if (roleIn(label) === 'interviewer') cover.interviewers.push(...aliases);
  }
  return cover;
}

export interface Talk {
  turns: Turn[];
  /** The labels that the text itself names as interviewers. */
  interviewers: string[];
  /** What stands before the first speaker. */
  preamble: string;
}

/** Splits text with speaker labels, with or without timestamps, into turns. */
export function readLabelled(text: string, given: string[] = []): Talk {
  const lines = toLines(text);
  const cover = readCover(lines);
  const speakers = findSpeakers(lines.slice(cover.length), [...given, ...cover.interviewers]);
  const preamble: string[] = [];
  const turns: { speaker: string; lines: string[] }[] = [];
  for (const [at, { raw, label, rest }] of lines.entries()) {
    if (at >= cover.length && label && speakers.has(fold(label))) turns.push({ speaker: label, lines: [rest] });
    else (turns.at(-1)?.lines ?? preamble).push(raw);
  }
  const tidy = (all: string[]): string =>
    all
      .map((line) => line.trimEnd())
      .join('\n')
      .replace(/\n{3,}/g, '\n\n')
      .replace(/#\d\d:\d\d:\d\d-\d#/g, '')
      .trim();
  return {
    turns: turns.map(({ speaker, lines }) => ({ speaker, text: tidy(lines) })).filter((turn) => turn.text),
    interviewers: cover.interviewers,
    preamble: tidy(preamble),
  };
}

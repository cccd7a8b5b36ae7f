import { listOf, unreadable } from '../../../platform/formats/limits.js';
import { fold } from '../../../platform/formats/text.js';
import { plural } from '../../../platform/text.js';
import type { ImportedMessage, ImportedTranscript, ReadOptions } from './transcript.js';

/** What someone said, before it is known which side they are on. */
export interface Turn {
  speaker: string;
  text: string;
}
type Role = ImportedMessage['role'];
/** The role of each speaker's label. Whatever `nobody` wrote is left out. */
type Roles = Map<string, Role | 'nobody'>;

const asks =
  /^(?:(?:ai|ki)?(?:interviewer|moderator|assistant|facilitator|researcher)(?:in)?|ai|ki|bot|chatbot|earshot|claude|chatgpt|system|host|notetaker|observer|int|mod|question|frage|forscher(?:in)?|[qif])\d{0,3}$/;
const answers =
  /^(?:participant|respondent|interviewee|user|human|subject|informant|customer|candidate|guest|answer|response|resp|antwort|teilnehmer(?:in)?|teilnehmende[r]?|befragte[r]?|proband(?:in)?|tn|[aprb])\d{0,4}$/;

/** The side that a label names by itself, as "Interviewer 2", "P07" and "Sam (Moderator)" do. */
export function roleIn(label: string): Role | undefined {
  const keys = [label, ...label.split(/[()[\]]| [-–] /).filter((part) => part.trim().length > 2)].map(fold);
  if (keys.some((key) => asks.test(key))) return 'interviewer';
  return keys.some((key) => answers.test(key)) ? 'participant' : undefined;
}

/** A label that is somebody's name, not a role, a number or initials. */
export function isName(label: string): boolean {
  const bare = label.replace(/\([^()]*\)/g, '');
  return (
    !/^[A-Z.\s]{0,3}$/.test(bare) &&
    fold(bare).length > 1 &&
    !roleIn(bare) &&
    !/\d|^(speaker|sprecher|unknown|unidentified)\b/i.test(bare)
  );
}

export function isNone(option: string | string[] | undefined): boolean {
  return [option].flat().some((value) => value?.trim().toLowerCase() === 'none');
}

const wordsOf = (label: string): string[] =>
  label
    .split(/[\s,()]+/)
    .map(fold)
    .filter(Boolean);

/** The labels that a name stands for: itself, or else the only one that holds its words, in any order. */
export function labelsFor(name: string, labels: string[]): string[] {
  const exact = labels.filter((label) => fold(label) === fold(name));
  if (exact.length > 0) return exact;
  const partial = labels.filter((label) => wordsOf(name).every((word) => wordsOf(label).includes(word)));
  return new Set(partial.map(fold)).size === 1 ? partial : [];
}

function whoAsks(turns: Turn[], labels: string[], file: string, given: string[]): Error {
  const candidates = labels.slice(0, 12).map((label) => {
    const own = turns.filter(({ speaker }) => speaker === label);
    const questions = own.filter(({ text }) => /[?？؟]/.test(text)).length;
    return `${listOf([label])} (${plural(own.length, 'turn')}, ${plural(questions, 'question')})`;
  });
  const cause =
    given.length > 0 ? `has no single speaker called ${listOf(given)}` : 'does not say who the interviewer is';
  return unreadable(
    file,
    `${cause}. Its speakers are ${candidates.join(', ')}. Name the interviewer with --interviewer NAME, or use --interviewer none if all are participants.`,
  );
}

/** Decides each label's side, from the option or from the labels themselves, and never from how people talk. */
function sidesOf(turns: Turn[], file: string, { interviewer = [] }: ReadOptions): Map<string, Role> {
  const labels = [...new Set(turns.map(({ speaker }) => speaker))];
  const withAsking = (asking: string[]): Map<string, Role> =>
    new Map(labels.map((label) => [label, asking.includes(label) ? 'interviewer' : 'participant']));
  if (isNone(interviewer)) return withAsking([]);
  const named = interviewer.flatMap((name) => labelsFor(name, labels));
  const unknown = labels.filter((label) => !roleIn(label));
  // "System" is the interviewer only if no one else could be. Beside "User" and a name, it is a chat log's prompt.
  const isPrompt = (label: string): boolean =>
    fold(label) === 'system' && unknown.length > 0 && labels.some((other) => roleIn(other) === 'participant');
  const known = labels.filter((label) => roleIn(label) === 'interviewer');
  const both = [...new Set([...named, ...known])];
  // `--interviewer User` turns a chat around: the assistant is then the one who answers.
  if (named.length > 0) return withAsking(both.length < labels.length ? both : named);
  if (!known.every(isPrompt)) return withAsking(known);
  // Beside "Participant", one other speaker can only be the interviewer. "A" and "B" are mere letters.
  const hasParticipant = labels.some((label) => roleIn(label) && fold(label).length > 1);
  if (hasParticipant && new Set(unknown.map(fold)).size <= 1) return withAsking([...unknown, ...known]);
  throw whoAsks(turns, labels, file, interviewer);
}

/** The labels that, beside an assistant, mark a chat log's prompts and tool output. Nobody said those. */
function unspoken(roles: Map<string, Role>): string[] {
  const labels = [...roles.keys()];
  const machinery = labels.filter((label) => /^(system|developer|tool|function)$/.test(fold(label)));
  const hasAssistant = labels.some((label) => /^(assistant|ai|bot|chatbot|claude|chatgpt)$/.test(fold(label)));
  const others = labels.filter((label) => !machinery.includes(label));
  // A "Developer" may as well be the one who is interviewed.
  return hasAssistant && others.some((label) => roles.get(label) === 'participant' && roleIn(label)) ? machinery : [];
}

export function findRoles(turns: Turn[], file: string, options: ReadOptions): Roles {
  const sides = sidesOf(turns, file, options);
  const roles: Roles = new Map(sides);
  for (const label of unspoken(sides)) roles.set(label, 'nobody');
  return roles;
}

export function toTranscript(turns: Turn[], roles: Roles): ImportedTranscript {
  const messages = turns.flatMap((turn) => {
    const role = roles.get(turn.speaker) ?? 'participant';
    return role === 'nobody' ? [] : { ...turn, role };
  });
  const people = new Map(
    messages.filter(({ role }) => role === 'participant').map((m) => [fold(m.speaker), m.speaker]),
  );
  return { messages, name: [...people.values()].filter(isName).join(', ') || undefined };
}

/** Describes the roles without naming a participant, since the text may be shown in a channel. */
export function describeRoles(roles: Roles): string {
  const side = (role: Role | 'nobody'): string[] => [...roles.keys()].filter((label) => roles.get(label) === role);
  const leftOut = side('nobody').length > 0 ? ` Left out: ${listOf(side('nobody'))}.` : '';
  const answering = side('participant');
  const others = answering.some(isName)
    ? plural(new Set(answering.map(fold)).size, 'other speaker')
    : listOf(answering, 6);
  return `Interviewer: ${listOf(side('interviewer'), 6) || 'nobody'}. Answering: ${others || 'nobody'}.${leftOut}`;
}

import type { Insertable } from 'kysely';
import type { App } from '../../../platform/app/app.js';
import { fold } from '../../../platform/formats/text.js';
import { newId } from '../../../platform/ids.js';
import type { Tables } from '../../../platform/store/database.js';
import { type Db, inBatches } from '../../../platform/store/database.js';
import { shorten } from '../../../platform/text.js';
import { startOfDay } from '../../../platform/time.js';
import { nextPseudonym } from '../../participants/pseudonyms.js';
import { lockStudy, type Study } from '../../studies/find.js';
import { newTranscripts } from './repeats.js';
import { isName } from './speakers.js';
import type { ImportedMessage, ImportedTranscript } from './transcript.js';

export interface Stored {
  interview_ids: string[];
  messages: number;
  participant_messages: number;
  /** Transcripts that the study holds already, or has erased. */
  duplicates: number;
  /** Transcripts in which no participant says anything. */
  empty: number;
}

type MessageFields = Omit<Insertable<Tables['messages']>, 'workspace_id' | 'created_at' | 'interview_id' | 'channel'>;

/** The study's question that each message asks or answers, where the file names it or the interviewer reads it out. */
function questionIds(questions: Map<string, string>, messages: ImportedMessage[]): (string | null)[] {
  let current: string | null = null;
  return messages.map(({ role, text, question }) => {
    if (question !== undefined) current = questions.get(fold(question)) ?? null;
    else if (role === 'interviewer' && questions.size > 0) {
      const said = fold(text);
      current =
        questions.get(said) ?? [...questions].find(([asked]) => asked.length > 15 && said.includes(asked))?.[1] ?? null;
    }
    return current;
  });
}

/** The columns of each message. In a group the speakers are numbered, since a label may be a real name. */
function messageFields(study: Study, messages: ImportedMessage[]): MessageFields[] {
  const ids = questionIds(new Map(study.spec.questions.map(({ text, id }) => [fold(text), id])), messages);
  const voices = [
    ...new Set(messages.flatMap(({ role, speaker }) => (role === 'participant' && speaker ? fold(speaker) : []))),
  ];
  return messages.map(({ role, text, value, speaker = '' }, seq) => {
    const voice = role === 'participant' && voices.length > 1 ? voices.indexOf(fold(speaker)) + 1 : 0;
    return {
      id: newId('msg'),
      seq,
      role,
      kind: role === 'interviewer' ? 'question' : value === undefined ? 'answer' : 'value',
      text,
      question_id: ids[seq],
      meta: JSON.stringify({ value, speaker: voice ? `Speaker ${voice}` : undefined }),
    };
  });
}

/** The interview's segments, and under a hidden key the names that a redacted export must remove. */
function metadataOf({ metadata, messages }: ImportedTranscript): string {
  const names = [...new Set(messages.flatMap(({ speaker }) => speaker ?? []))].filter(isName);
  return JSON.stringify({ ...metadata, _names: names.join('\n') || undefined });
}

/** Adds one source's transcripts to a study as finished interviews, inside the caller's transaction. */
export async function storeTranscripts(
  app: App,
  tx: Db,
  { id: study_id }: Pick<Study, 'id'>,
  transcripts: ImportedTranscript[],
  channel = 'import',
): Promise<Stored> {
  const study = await lockStudy(app, tx, study_id);
  const spoken = transcripts
    .map((transcript) => ({ ...transcript, messages: transcript.messages.filter(({ text }) => text.trim()) }))
    .filter(({ messages }) => messages.some(({ role }) => role === 'participant'));
  const fresh = await newTranscripts(tx, study, spoken);
  const anonymous = study.privacy === 'anonymous';
  const now = app.now();
  const people: Insertable<Tables['participants']>[] = [];
  const interviews: (Insertable<Tables['interviews']> & { id: string })[] = [];
  const messages: Insertable<Tables['messages']>[] = [];
  for (const [place, { transcript, source_key }] of fresh.entries()) {
    // A millisecond apart, so that lists keep the file's order; an anonymous study keeps only the day.
    const at = anonymous ? startOfDay(now) : now - fresh.length + place + 1;
    const row = { workspace_id: study.workspace_id, created_at: at };
    const { name, respondent = 'person', status = 'completed', round = study.round } = transcript;
    const person =
      name && !anonymous ? { ...row, id: newId('per'), kind: respondent, name: shorten(name, 200) } : undefined;
    if (person) people.push(person);
    const id = newId('int');
    interviews.push({
      ...row,
      id,
      study_id,
      guide_id: study.guide_id,
      participant_id: person?.id ?? null,
      pseudonym: await nextPseudonym(tx, study.id),
      respondent,
      channel,
      status,
      version: transcript.messages.length,
      round,
      metadata: anonymous ? '{}' : metadataOf(transcript),
      source_key,
      active_at: at,
      ended_at: at,
    });
    for (const fields of messageFields(study, transcript.messages)) {
      messages.push({ ...row, ...fields, interview_id: id, channel });
    }
  }
  for (const batch of inBatches(people)) await tx.insertInto('participants').values(batch).execute();
  for (const batch of inBatches(interviews)) await tx.insertInto('interviews').values(batch).execute();
  for (const batch of inBatches(messages)) await tx.insertInto('messages').values(batch).execute();
  return {
    interview_ids: interviews.map(({ id }) => id),
    messages: messages.length,
    participant_messages: messages.filter(({ role }) => role === 'participant').length,
    duplicates: spoken.length - fresh.length,
    empty: transcripts.length - spoken.length,
  };
}

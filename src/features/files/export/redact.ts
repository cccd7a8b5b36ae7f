import type { App } from '../../../platform/app/app.js';
import { sliceOf } from '../../../platform/text.js';
import { type Quote, reportView } from '../../analysis/results/schemas.js';
import type { Study } from '../../studies/find.js';
import { answerValue } from '../../studies/spec/question.js';
import type { Corpus } from './corpus.js';
import { applyEdits, type Edited } from './edits.js';
import { identifierFinder, type KnownNames } from './identifiers.js';

/** The fields that hold Earshot's own words or ids. Every other string is redacted, also any that is added later. */
const ownFields =
  /(^|_)ids?$|^(slug|study|language|role|kind|type|status|channel|respondent|strength|basis|origin|coder|model|mode|abstraction)$|_(by|at)$/;

async function whoIsKnown(
  app: App,
  study: Study,
  given: string[],
): Promise<KnownNames & { pseudonyms: Map<string, string> }> {
  const interviews = await app.db
    .selectFrom('interviews')
    .select(['id', 'pseudonym', 'participant_id', 'metadata'])
    .where('study_id', '=', study.id)
    .execute();
  const people = await app.db
    .selectFrom('participants')
    .select(['id', 'name'])
    .where('workspace_id', '=', study.workspace_id)
    .where('kind', '=', 'person')
    .execute();
  // In an anonymous study, which first names vanish would tell who is taking part.
  const own = new Set(study.privacy === 'anonymous' ? [] : interviews.map(({ participant_id }) => participant_id));
  const speakers = interviews.flatMap(({ metadata }) => String(JSON.parse(metadata)._names ?? '').split('\n'));
  return {
    anyPart: [...given, ...speakers, ...people.flatMap(({ id, name }) => (name && own.has(id) ? name : []))],
    inFull: people.flatMap(({ name }) => name ?? []),
    pseudonyms: new Map(interviews.map(({ id, pseudonym }) => [id, pseudonym])),
  };
}

const isQuote = (value: object): value is Quote => 'message_id' in value && 'start' in value && 'quote' in value;

/** The corpus without e-mail addresses, phone numbers and known names. Each quote still equals its span. */
export async function redact(app: App, { study, transcripts, report }: Corpus, names: string[] = []): Promise<Corpus> {
  const { pseudonyms, ...known } = await whoIsKnown(app, study, names);
  const find = identifierFinder(known);
  const edit = (text: string): Edited => applyEdits(text, find(text));
  const messages = new Map(
    transcripts.flatMap((transcript) => transcript.messages.map(({ id, text }) => [id, edit(text)])),
  );

  function clean(value: unknown): unknown {
    if (typeof value === 'string') return edit(value).text;
    if (Array.isArray(value)) return value.map(clean);
    if (typeof value !== 'object' || value === null) return value;
    const fields = Object.fromEntries(
      Object.entries(value).map(([key, field]) => [
        key,
        (typeof field !== 'object' && ownFields.test(key)) || key.endsWith('_ids') ? field : clean(field),
      ]),
    );
    if ('participant' in fields) fields.participant = pseudonyms.get(String(fields.interview_id)) ?? fields.participant;
    const message = isQuote(value) && messages.get(value.message_id);
    if (!message) return fields;
    const span = message.move(value);
    return { ...fields, ...span, quote: sliceOf(message.text, span.start, span.end) };
  }

  const text = (source: string): string => edit(source).text;
  const questions = study.spec.questions.map((question) => ({
    ...question,
    text: text(question.text),
    options: question.options.map(text),
    probes: question.probes.map(text),
  }));
  return {
    study: { ...study, title: text(study.title), spec: { ...study.spec, questions } },
    report: report && reportView.parse(clean(report)),
    transcripts: transcripts.map((transcript) => ({
      ...transcript,
      participant: pseudonyms.get(transcript.id) ?? '',
      metadata: Object.fromEntries(Object.entries(transcript.metadata).map(([key, value]) => [key, text(value)])),
      messages: transcript.messages.map((message) => ({
        ...message,
        text: messages.get(message.id)?.text ?? '',
        value: answerValue.optional().parse(clean(message.value)),
      })),
    })),
  };
}

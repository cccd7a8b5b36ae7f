import { languageOf } from '../../platform/language/detection.js';
import { leakTest } from '../../platform/language/leaks.js';
import { placesOf } from '../../platform/language/spans.js';
import { type Db, inBatches } from '../../platform/store/database.js';
import { sliceOf } from '../../platform/text.js';
import { type Annotation, annotationsOf, type Body } from './annotations.js';

/** A participant's message that is about to be erased, or to get the text `becomes`. */
export interface Change {
  id: string;
  interview_id: string;
  text: string;
  becomes?: string;
}

const removed = 'This note was removed, since it repeated words that have been erased.';

/** Moves the passages that an edit kept, and deletes the others. Returns the annotations that lost one. */
async function moveSpans(tx: Db, changes: Map<string, Change>): Promise<Set<string>> {
  const touched = new Set<string>();
  for (const ids of inBatches([...changes.keys()])) {
    for (const span of await tx.selectFrom('annotation_spans').selectAll().where('message_id', 'in', ids).execute()) {
      const { annotation_id, position } = span;
      const { text = '', becomes = '' } = changes.get(span.message_id) ?? {};
      const [place] = placesOf(becomes, sliceOf(text, span.span_start, span.span_end));
      if (!place) touched.add(annotation_id);
      const query = place
        ? tx
            .updateTable('annotation_spans')
            .set({ span_start: place.start, span_end: place.end })
            .where((eb) => eb.and({ annotation_id, position }))
        : tx.deleteFrom('annotation_spans').where((eb) => eb.and({ annotation_id, position }));
      await query.execute();
    }
  }
  return touched;
}

/** What is left of an annotation, or undefined if it must go. `others` counts the interviews that it still rests on. */
function remainsOf(
  { kind, body, against }: Annotation,
  others: number | undefined,
  leaks: (text: string) => boolean,
): Body | undefined {
  const kept = (text?: string): string | undefined => (text && !leaks(text) ? text : undefined);
  // A sentence can retell what one person said without using their words, so it stays only if others said it too.
  const alone = others !== undefined && others < 2;
  if (kind === 'answer') {
    const opposite = against.length > 0 ? kept(body.opposite) : undefined;
    return alone || !kept(body.text)
      ? undefined
      : { ...body, opposite, question: kept(body.question) ?? 'a question that was erased' };
  }
  if (others === 0) return undefined;
  if (kind === 'note') return { text: kept(body.text) ?? removed };
  return { ...body, text: kept(body.text), description: kept(body.description) };
}

/** Takes erased words out of notes, edits, checks and saved answers. Call it before the messages themselves change. */
export async function scrubAnnotations(tx: Db, changes: Change[]): Promise<void> {
  const studyIds = new Set<string>();
  for (const ids of inBatches([...new Set(changes.map((change) => change.interview_id))])) {
    const annotated = tx.selectFrom('interviews').select('study_id').where('id', 'in', ids);
    for (const row of await tx
      .selectFrom('annotations')
      .select('study_id')
      .distinct()
      .where('study_id', 'in', annotated)
      .execute())
      studyIds.add(row.study_id);
  }
  if (studyIds.size === 0) return;

  const changed = new Map(changes.map((change) => [change.id, change]));
  const touched = await moveSpans(tx, changed);
  const gone = changes.map(({ text }) => text);
  for (const studyId of studyIds) {
    const messages = await tx
      .selectFrom('messages')
      .innerJoin('interviews', 'interviews.id', 'messages.interview_id')
      .select(['messages.id', 'interview_id', 'text'])
      .where('study_id', '=', studyId)
      .where('role', '=', 'participant')
      .execute();
    const left = messages.map(({ id, text }) => (changed.has(id) ? (changed.get(id)?.becomes ?? '') : text));
    const leaks = leakTest(gone, left, languageOf(gone.join(' '), 'en'));
    const interviewOf = new Map(messages.map(({ id, interview_id }) => [id, interview_id]));
    for (const annotation of await annotationsOf(tx, studyId)) {
      const { id, spans } = annotation;
      const others = touched.has(id)
        ? new Set(spans.map(({ message_id }) => interviewOf.get(message_id))).size
        : undefined;
      const body = remainsOf(annotation, others, leaks);
      if (body)
        await tx
          .updateTable('annotations')
          .set({ body: JSON.stringify(body) })
          .where('id', '=', id)
          .execute();
      else await tx.deleteFrom('annotations').where('id', '=', id).execute();
    }
  }
}

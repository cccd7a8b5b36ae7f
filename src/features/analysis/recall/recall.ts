import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { parseInput } from '../../../platform/errors.js';
import { languageOf } from '../../../platform/language/detection.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import { readCursor, writeCursor } from '../../../platform/paging.js';
import { shorten } from '../../../platform/text.js';
import { askedBefore } from '../../interviews/reply.js';
import { viewInterviews } from '../../interviews/transcripts/transcripts.js';
import { type Study, studiesOf, withSpec } from '../../studies/find.js';
import { studyToRead } from '../../studies/minimum-group.js';
import { evidenceInterviews } from '../corpus/corpus.js';
import { countedWordsOf } from '../corpus/counted-words.js';
import { questionIn } from '../corpus/segment.js';
import { type Query, readQuery } from './query.js';
import { bestQuote, rank, stemsFor, type Weighed } from './ranking.js';
import { type Recalled, recallInput } from './schemas.js';
import { bestMatches, catchUp, rarityOf } from './search-index.js';

type Filter = z.output<typeof recallInput>;
type Result = Recalled['results'][number];
interface Candidate {
  id: string;
  interview_id: string;
  seq: number;
  question_id: string | null;
  /** With its asides blanked. */
  text: string;
  terms: string;
  study: Study;
}

/** The most answers of a study that one search ranks, and so the most results. */
const mostRanked = 100;

async function studiesFor(app: App, actor: Actor, slug?: string): Promise<Study[]> {
  if (slug !== undefined) return [await studyToRead(app, actor, slug)];
  need(actor, 'interviews:read');
  // An anonymous study under its minimum group has no readable interview, so it adds nothing.
  const rows = await studiesOf(app.db, actor).selectAll().where('joined', '>', 0).orderBy('slug').execute();
  return Promise.all(rows.map((row) => withSpec(app, row)));
}

async function candidatesIn(app: App, study: Study, query: Query, filter: Filter): Promise<Candidate[]> {
  const { words } = query;
  await catchUp(app, study);
  let interviews = evidenceInterviews(app.db, study).select('interviews.id');
  if (filter.respondent) interviews = interviews.where('respondent', '=', filter.respondent);
  if (filter.round) interviews = interviews.where('round', '=', filter.round);
  if (filter.interview_id) interviews = interviews.where('interviews.id', '=', filter.interview_id);
  // Search for all the words, then for any word, then for any related word, until there are enough results.
  const searches = [
    ...(words.length > 1 ? [words.map(({ stems }) => stems)] : []),
    [words.flatMap(({ stems }) => stems)],
    [words.flatMap(({ worth }) => [...worth.keys()])],
  ];
  const ids = new Set<string>();
  for (const wanted of searches) {
    const found =
      ids.size < mostRanked ? await bestMatches(app, wanted, interviews, filter.question_id, mostRanked) : [];
    for (const id of found) if (ids.size < mostRanked) ids.add(id);
  }
  if (ids.size === 0) return [];
  const rows = await app.db
    .selectFrom('messages')
    .innerJoin('search_entries', 'search_entries.message_id', 'messages.id')
    .select(['id', 'messages.interview_id', 'messages.question_id', 'seq', 'text', 'meta', 'terms'])
    .where('id', 'in', [...ids])
    .where('kind', '=', 'answer')
    .execute();
  const byId = new Map(
    rows.map(({ meta, ...row }) => {
      const text = countedWordsOf(row.text, JSON.parse(meta)).evidence;
      const terms = stemsFor(query, text, languageOf(text, study.spec.language), row.terms).join(' ');
      return [row.id, { ...row, text, terms, study }];
    }),
  );
  return [...ids].flatMap((id) => byId.get(id) ?? []);
}

async function present(app: App, query: Weighed, hit: Candidate & Pick<Result, 'match'>): Promise<Result[]> {
  const { id: message_id, interview_id, study, text, match } = hit;
  const span = bestQuote(query, text, study.spec.language);
  const interviews = await app.db.selectFrom('interviews').selectAll().where('id', '=', interview_id).execute();
  const [view] = await viewInterviews(app.db, study, interviews);
  if (!span || !view) return [];
  const asked = await askedBefore(app.db, hit);
  const question = asked ? shorten(questionIn(asked.text), 200) : null;
  const { participant, respondent } = view;
  return [{ ...span, message_id, interview_id, study: study.slug, participant, respondent, question, match }];
}

/** Ranked search over answers, by stems and by meaning. Each result is an exact span of a participant's message. */
export async function recall(app: App, actor: Actor, input: z.input<typeof recallInput>): Promise<Recalled> {
  const filter = parseInput(recallInput, input, 'The search');
  const offset = filter.cursor ? readCursor(filter.cursor, z.int().min(0)) : 0;
  const studies = await studiesFor(app, actor, filter.study);
  const languages = new Set([...studies.map(({ spec }) => spec.language.split('-')[0] ?? 'en'), 'en', 'de']);
  const query: Weighed = { ...readQuery(filter.query, [...languages]), rarities: [] };
  if (query.words.length === 0) return { results: [], next_cursor: null };
  const candidates: Candidate[] = [];
  for (const study of studies) candidates.push(...(await candidatesIn(app, study, query, filter)));
  for (const { stems } of query.words.length > 1 ? query.words : [])
    query.rarities.push(await rarityOf(app, actor.workspaceId, stems));
  const hits = rank(query, candidates);
  const end = offset + filter.limit;
  const results: Result[] = [];
  for (const hit of hits.slice(offset, end)) results.push(...(await present(app, query, hit)));
  return { results, next_cursor: hits.length > end ? writeCursor(end) : null };
}

import type { App } from '../../../platform/app/app.js';
import { sentimentOf } from '../../../platform/language/sentiment.js';
import { termsOf } from '../../../platform/language/terms.js';
import { hasModel, ModelError } from '../../../platform/models/ask.js';
import type { Actor } from '../../../platform/operation/actor.js';
import type { Db } from '../../../platform/store/database.js';
import { plural } from '../../../platform/text.js';
import { average, groupBy, listOf } from '../../coding/counting.js';
import { noInterview } from '../../interviews/interview.js';
import { interviewFor } from '../../interviews/transcripts/transcripts.js';
import { type Corpus, languageIn, quotableIn, type Source, sourcesOf } from '../corpus/corpus.js';
import { segment } from '../corpus/segment.js';
import { bestFirst, type Coded, nameOf } from '../results/coded.js';
import { quoteOf, readOutputs } from '../results/outputs.js';
import { savedSummaries, type Written } from '../results/saved-summaries.js';
import type { InterviewSummary, Quote } from '../results/schemas.js';

const mostQuotes = 3;

interface Gist {
  topics: string[];
  quotes: Quote[];
  sentiments: number[];
}

/** Without a model, a summary only counts, names topics and quotes. */
function present(
  { study, language }: Omit<Corpus, 'sources'>,
  source: Source,
  gist: Gist,
  written?: Written,
): InterviewSummary {
  const { id: interview_id, participant, respondent, round, answers } = source;
  const sentiment = average(gist.sentiments);
  const topics = gist.topics.length > 0 ? ` Spoke most about ${listOf(gist.topics)}.` : '';
  const summary = `Gave ${plural(answers.length, 'answer')}.${topics}`;
  const byRule = readOutputs(answers, study.spec, language);
  const outputs = byRule.map((output, at) => (written?.outputs[at]?.source ? written.outputs[at] : output));
  return {
    interview_id,
    participant,
    respondent,
    round,
    sentiment,
    summary,
    quotes: gist.quotes,
    produced_by: 'local',
    ...written,
    outputs,
  };
}

/** Summarises each interview of a run by its categories. `useWritten` prefers a model's or an assistant's summary. */
export async function summariesOf(db: Db, coded: Coded, useWritten: boolean): Promise<InterviewSummary[]> {
  const written = await savedSummaries(db, useWritten ? coded.sources : [], coded.study.spec);
  const bySource = groupBy(coded.units, (unit) => unit.interview_id);
  return coded.sources.map((source) => {
    const units = bestFirst(bySource.get(source.id) ?? []);
    const main = [
      ...groupBy(
        units.filter((unit) => unit.category_id),
        (unit) => unit.category_id,
      ),
    ]
      .sort((a, b) => b[1].length - a[1].length)
      .slice(0, mostQuotes);
    const quoted = [...new Set([...main.flatMap(([, own]) => own.slice(0, 1)), ...units])].slice(0, mostQuotes);
    const gist = {
      topics: main.map(([id]) => nameOf(coded, id)),
      quotes: quoted.map((unit) => quoteOf({ id: unit.message_id }, unit)),
      sentiments: units.map(({ sentiment }) => sentiment),
    };
    return present(coded, source, gist, written.get(source.id));
  });
}

/** The passages that say most, each from another answer, in the order in which they were said. */
async function gistOf(source: Source, language: string): Promise<Gist> {
  const { mainSubjects } = await import('../../coding/phrases.js');
  const passages = quotableIn({ sources: [source] }).map((answer) =>
    segment(answer.evidence, language, answer.asked).map((span) => {
      const sentiment = sentimentOf(span.quote, language);
      const weight = Math.min(new Set(termsOf(span.quote, language)).size, 12) * (1 + Math.abs(sentiment));
      return { quote: quoteOf(answer, span), sentiment, weight };
    }),
  );
  const byWeight = (a: { weight: number }, b: { weight: number }): number => b.weight - a.weight;
  const leading = passages.flatMap((own) => own.toSorted(byWeight).slice(0, 1));
  const chosen = leading.toSorted(byWeight).slice(0, mostQuotes);
  return {
    topics: mainSubjects(
      passages.flat().map(({ quote }) => quote.quote),
      language,
      mostQuotes,
    ),
    quotes: leading.filter((passage) => chosen.includes(passage)).map(({ quote }) => quote),
    sentiments: passages.flat().map(({ sentiment }) => sentiment),
  };
}

/** One interview's summary, quotes and output fields. It needs no run, and falls back to rules if the model fails. */
export async function summarizeInterview(app: App, actor: Actor, interviewId: string): Promise<InterviewSummary> {
  const { interview, study } = await interviewFor(app, actor, interviewId);
  const sources = await sourcesOf(app.db, study, [interview]);
  const [source] = sources;
  if (!source) throw noInterview();
  const corpus = { study, language: languageIn(study, sources), sources };
  const saved = async (): Promise<Written | undefined> =>
    (await savedSummaries(app.db, sources, study.spec)).get(source.id);
  if (hasModel(app) && !(await saved())) {
    const [{ writeSummaries }, { callerFor }] = await Promise.all([
      import('../coders/model/summaries.js'),
      import('../coders/model/caller.js'),
    ]);
    await writeSummaries(app, corpus, callerFor(app, study, { timeoutMs: 45_000 })).catch((err: unknown) => {
      if (!(err instanceof ModelError)) throw err;
      app.log.warn({ err }, 'an interview was summarised without the model');
    });
  }
  return present(corpus, source, await gistOf(source, corpus.language), await saved());
}

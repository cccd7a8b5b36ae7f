import { setTimeout as sleep } from 'node:timers/promises';
import { type App, perApp } from '../../../platform/app/app.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { modelFor } from '../../../platform/models/choice.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import { plural, shorten } from '../../../platform/text.js';
import { audit } from '../../access/audit.js';
import { describeCounts, oneEachFirst, participantCount } from '../../coding/counting.js';
import { needGroup, studyToRead } from '../../studies/minimum-group.js';
import { callerFor } from '../coders/model/caller.js';
import { type Corpus, quotableIn, type Source } from '../corpus/corpus.js';
import { dissentLines } from '../rendering/wording.js';
import { groupsBy } from '../report/comparisons.js';
import { type AnswerView, type AskInput, askInput } from '../results/answer-schemas.js';
import { changedAmong } from '../results/drafts.js';
import { evidenceFor, type Verdict } from '../results/verdict.js';
import { closestTo } from './closest.js';
import { corpusToAsk, type Passage, passagesIn } from './passages.js';
import { type Reading, readFor } from './reading.js';
import { runToSaveIn, saveAnswer } from './saved.js';

interface Read extends Reading<Passage> {
  corpus: Corpus;
}

const quotesShown = 3;
const keptMs = 5 * 60_000;

/** Readings whose caller could not wait. The same question picks one up again, so that it is paid for once. */
const underWay = perApp(() => new Map<string, Promise<Read>>());

async function readInTime(app: App, key: string, read: () => Promise<Read>, deadline?: number): Promise<Read> {
  if (deadline === undefined) return read();
  const readings = underWay(app);
  const reading = readings.get(key) ?? read();
  readings.set(key, reading);
  const forget = (): void => void (readings.get(key) === reading && readings.delete(key));
  const ended = reading.then(
    () => true,
    () => true,
  );
  if (await Promise.race([ended, sleep(Math.max(0, deadline - Date.now()), false, { ref: false })])) {
    forget();
    return reading;
  }
  void ended.then(() => setTimeout(forget, keptMs).unref());
  throw new EarshotError(
    'unavailable',
    'The answers are still being read. Ask the same question again to go on waiting.',
  );
}

function shown(passages: Passage[], most = quotesShown): AnswerView['quotes'] {
  return oneEachFirst(passages)
    .slice(0, most)
    .map(({ person: _person, asked, ...quote }) => ({ ...quote, question: shorten(asked, 200) || null }));
}

function statementOf(
  { text, supports, opposes, mixed }: Verdict<Passage>,
  groups: [string, Source[]][],
): AnswerView['statements'][number] {
  return {
    text,
    people: participantCount(supports),
    opposed: participantCount(opposes),
    mixed: participantCount(mixed.opposes),
    quotes: shown(supports),
    opposing_quotes: shown([...opposes, ...mixed.opposes], 1),
    groups: groups.map(([name, sources]) => {
      const ids = new Set(sources.map(({ id }) => id));
      const own = supports.filter(({ interview_id }) => ids.has(interview_id));
      return { name, people: participantCount(own), of: participantCount(sources) };
    }),
  };
}

/** Answers a researcher's own question from what participants said. It needs no analysis, unless the answer is to be saved. */
export async function askStudy(
  app: App,
  actor: Actor,
  slug: string,
  given: AskInput,
  deadline?: number,
): Promise<AnswerView> {
  const input = parseInput(askInput, given, 'The question');
  const { question, by, save } = input;
  const study = await studyToRead(app, actor, slug);
  await needGroup(app.db, study);
  if (save) need(actor, 'analysis:write');
  const model = modelFor(app, 'batch');
  if (save && !model)
    throw new EarshotError(
      'invalid_input',
      'With no model there are only quotes, and no statement to save. Set up a model, or leave out save.',
    );

  const now = await corpusToAsk(app, study, input);
  const respondent = now.sources[0]?.respondent ?? 'person';
  // A comparison or a save that cannot work is refused before anything is spent.
  if (by) groupsBy(now, by);
  if (save) await runToSaveIn(app.db, now);
  await audit(app, app.db, actor, 'study.ask', study.slug);

  if (!model) {
    const closest = await closestTo(app, question, passagesIn(now), now.language);
    const quotes = shown(closest, 10);
    return {
      ...{ question, respondent, quotes, statements: [], unanswered: null, produced_by: 'local', saved: false },
      answer: quotes.length > 0 ? 'These are the closest quotes.' : 'No answer comes close to this question.',
      people: participantCount(oneEachFirst(closest).slice(0, 10)),
      of: participantCount(now.sources),
      notes: [
        `With no model, Earshot finds quotes by their words and meaning, and does not answer${by ? ', count or compare' : ' or count'}. Set ANTHROPIC_API_KEY or EARSHOT_MODEL_URL for that.`,
      ],
    };
  }

  const read = async (): Promise<Read> => ({
    corpus: now,
    ...(await readFor(callerFor(app, study), question, {
      quotes: passagesIn(now, true),
      total: participantCount(now.sources),
      language: now.language,
    })),
  });
  const { corpus, claims, fit, gap, relevant, unread, unchecked } = await readInTime(
    app,
    JSON.stringify([actor.id, study.id, input]),
    read,
    deadline,
  );
  // A statement may retell words that were erased while the model was reading.
  if ((await changedAmong(app.db, quotableIn(corpus))).length > 0)
    throw new EarshotError(
      'conflict',
      'An answer was edited or erased while the question was being answered. Ask again.',
    );

  const of = participantCount(corpus.sources);
  const verdicts = claims.toSorted((a, b) => participantCount(b.supports) - participantCount(a.supports));
  const { groups = [], hidden = 0 } = by ? groupsBy(corpus, by) : {};
  const statements = verdicts.map((verdict) => statementOf(verdict, groups));
  const saved = Boolean(save) && verdicts.length > 0 && fit !== 'near';
  if (saved) await saveAnswer(app, actor, corpus, question, verdicts);

  const counted = statements.map(
    ({ text, people, ...others }) =>
      `${text.replace(/[.。]$/, '')} (${[`${people} of ${describeCounts(of, respondent)}`, ...dissentLines(others)].join('; ')}).`,
  );
  const unanswered =
    statements.length > 0 && fit === 'near'
      ? `${gap ?? 'No direct answer was found.'} What follows only comes near the question.`
      : (gap ?? null);
  const nothing =
    relevant > 0
      ? 'Some answers come near this, but none answers it.'
      : unread > 0
        ? 'Nobody spoke of this in the answers that could be read.'
        : 'Nobody spoke of this.';
  return {
    ...{ question, respondent, of, statements, unanswered, saved, produced_by: model.name },
    answer: [unanswered, counted.join(' ') || nothing].filter(Boolean).join(' '),
    people: participantCount(verdicts.map(evidenceFor).flatMap(({ supports, opposes }) => [...supports, ...opposes])),
    quotes: [
      ...new Map(
        statements.flatMap(({ quotes }) => quotes).map((quote) => [`${quote.message_id} ${quote.start}`, quote]),
      ).values(),
    ],
    notes: [
      statements.length > 0 && 'A count is of those who said so. The others may not have been asked.',
      statements.length > 0 &&
        'Each statement was worded for this question and counted afresh, so a finding on the same matter in a report can have another count. Cite a count only with its own sentence.',
      fit === 'unchecked' && 'The model declined or failed to check that these statements answer the question.',
      save && !saved && 'Nothing was saved, since no statement answers the question.',
      unread > 0 && `The model declined or failed to read ${plural(unread, 'passage')}, so a count may be too low.`,
      unchecked > 0 && `The model declined or failed to check the wording of ${plural(unchecked, 'statement')}.`,
      hidden > 0 &&
        `${plural(hidden, 'group is', 'groups are')} left out, so that no group of fewer than ${study.spec.min_group} shows or can be worked out.`,
    ].filter((note) => typeof note === 'string'),
  };
}

import { z } from 'zod';
import type { App } from '../../../../platform/app/app.js';
import { EarshotError } from '../../../../platform/errors.js';
import { type Actor, need } from '../../../../platform/operation/actor.js';
import { readCursor, writeCursor } from '../../../../platform/paging.js';
import type { Db } from '../../../../platform/store/database.js';
import { shorten } from '../../../../platform/text.js';
import { participantCount } from '../../../coding/counting.js';
import { optionsOf, type Run, runsOf, uncodedIn } from '../../../coding/stored-runs.js';
import { type Study, studyFor } from '../../../studies/find.js';
import { type Answer, type Corpus, quotableIn } from '../../corpus/corpus.js';
import { isSmallTalk } from '../../corpus/segment.js';
import { type Coded, loadCoded, nameOf } from '../../results/coded.js';
import { membersOf } from '../../results/members.js';
import { bySize } from '../batch-size.js';
import { categoryRules, claimRules, generalizationRule, unitRules } from '../prompts.js';
import { reviewOf, sampleIn } from './sample.js';
import type { Batch, batchInput } from './schemas.js';

const batchChars = 20_000;
/** With more text than this, reading it all would take a large share of an assistant's context. */
const largeStudyChars = 60_000;

export async function hostRun(app: App, actor: Actor, slug: string): Promise<{ study: Study; run: Run }> {
  const study = await studyFor(app, actor, slug, 'analysis:write');
  need(actor, 'interviews:read');
  const [run] = await runsOf(app.db, study.id, 'awaiting_host');
  if (run) return { study, run };
  throw new EarshotError(
    'not_found',
    'No analysis is waiting for you to code. Call analyze_study with coder "host" first.',
  );
}

export async function waitingIn(db: Db, run: Run, corpus: Corpus): Promise<Answer[]> {
  const uncoded = await uncodedIn(db, run);
  return quotableIn(corpus).filter(({ id, text }) => uncoded.has(id) && !isSmallTalk(text, corpus.language));
}

function codingInstructions(run: Run, sample: boolean, large: boolean): string {
  const { mode, abstraction } = optionsOf(run);
  const categories = {
    inductive: `Define 5 to 20 categories, now or after the last batch. ${categoryRules}`,
    deductive: 'Use only the categories listed. Leave a unit that fits none without a category.',
    mixed: `Prefer the categories listed, and define others for what does not fit. ${categoryRules}`,
  }[mode];
  if (sample) {
    return `These are random interviews. Each answer has its id, its question in brackets and numbered sentences. Code them with
submit_coding: codes lists passages under each category, as "3f9a1c:2" or "3f9a1c:2-3", and read lists the interviews that you
have finished. A passage may be in several categories. Code all that bears on a category, since counts are estimated from it.
${unitRules}\n${categories} Set background on one that only describes the participants. To rename or merge, send a category with the old names in replaces.
Fetch more until new interviews add no category: 20 to 30 interviews give a useful estimate. Then send file_rest, and Earshot files the others.`;
  }
  const advice = large ? 'This study is large. To read only a part of it, call this again with sample true.\n' : '';
  return `${advice}Cut each message into units and send them with submit_coding. List messages without any in no_units. Then fetch the next batch.
${unitRules} A quote is one unbroken passage of the answer, copied character for character. A paraphrase restates it briefly.
Sentiment runs from -1 to 1. ${generalizationRule(abstraction)}\n${categories}`;
}

function findingInstructions({ study }: Coded): string {
  const { outputs } = study.spec;
  return `Every message is coded. With submit_coding, file the units that lack a category (assignments), send findings, and set finish.
Each category that several participants share is reported as a topic. To say what they think, call get_coding_batch with a category,
and test a claim on its units. A finding that only cites the units you chose is labelled as not tested. ${claimRules}
An untested consensus needs three participants, a contradiction different participants in unit_ids and against, an outlier exactly
one, and a recommendation is an action that the cited units call for. Keep people's and agents' units in separate findings. Interview summaries are optional.
${outputs.length > 0 ? `A summary's output fields, each value as text: ${JSON.stringify(outputs)}` : ''}`.trim();
}

/** The next messages to code; once there are none, the units to make findings of, a page at a time. */
export async function getCodingBatch(
  app: App,
  actor: Actor,
  slug: string,
  { cursor, sample = false, category }: z.output<typeof batchInput> = {},
): Promise<Batch> {
  const { study, run } = await hostRun(app, actor, slug);
  const coded = await loadCoded(app.db, study, run);
  const waiting = await waitingIn(app.db, run, coded);
  const members = membersOf(coded.units);
  const goal = run.goal ? `The study's goal: ${run.goal}\n` : '';
  const categories = coded.categories.map(({ id, name, definition, rule }) => ({
    name,
    definition: shorten(definition, 300),
    rule: shorten(rule, 300),
    participants: participantCount(members.get(id) ?? []),
  }));
  const shared = { categories, messages: [], units: [], messages_left: waiting.length, next_cursor: null };
  if (category !== undefined) return { ...shared, categories: [], ...reviewOf(coded, category, cursor) };
  const large = waiting.reduce((sum, { text }) => sum + text.length, 0) > largeStudyChars;
  const instructions = goal + codingInstructions(run, sample, large);
  if (waiting.length > 0 && sample) return { ...shared, instructions, messages: sampleIn(run, coded, waiting) };
  if (waiting.length > 0) {
    const [batch = []] = bySize(waiting, ({ text }) => text.length + 300, batchChars, 50);
    const messages = batch.map(({ id, interview_id, asked, text }) => ({
      message_id: id,
      interview_id,
      question: shorten(asked, 200),
      text,
    }));
    return { ...shared, instructions, messages };
  }
  // After a sample there are too many units to page through, so they are reviewed by category.
  if (coded.filed.size > 0) return { ...shared, instructions: goal + findingInstructions(coded) };
  const offset = cursor ? readCursor(cursor, z.int().min(0)) : 0;
  const [page = []] = bySize(
    coded.units.slice(offset),
    ({ quote }) => Math.min(quote.length, 400) + 150,
    batchChars,
    200,
  );
  const units = page.map(({ id, participant, respondent, quote, category_id }) => ({
    ...{ id, participant, respondent, quote: shorten(quote, 400) },
    category: category_id && nameOf(coded, category_id),
  }));
  const end = offset + page.length;
  return {
    ...shared,
    instructions: goal + findingInstructions(coded),
    units,
    next_cursor: end < coded.units.length ? writeCursor(end) : null,
  };
}

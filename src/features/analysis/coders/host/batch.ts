import { z } from 'zod';
import type { App } from '../../../../platform/app/app.js';
import { EarshotError } from '../../../../platform/errors.js';
import { type Actor, need } from '../../../../platform/operation/actor.js';
import { readCursor, writeCursor } from '../../../../platform/paging.js';
import type { Db } from '../../../../platform/store/database.js';
import { shorten } from '../../../../platform/text.js';
import { optionsOf, type Run, runsOf, uncodedIn } from '../../../coding/stored-runs.js';
import { type Study, studyFor } from '../../../studies/find.js';
import { type Answer, type Corpus, quotableIn } from '../../corpus/corpus.js';
import { isSmallTalk } from '../../corpus/segment.js';
import { type Coded, loadCoded, nameOf } from '../../results/coded.js';
import { bySize } from '../batch-size.js';
import { categoryRules, findingRules, generalizationRule, unitRules } from '../prompts.js';
import type { Batch } from './schemas.js';

const batchChars = 20_000;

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

function codingInstructions(run: Run): string {
  const { mode, abstraction } = optionsOf(run);
  const categories = {
    inductive: `Define 5 to 20 categories, now or after the last batch. ${categoryRules}`,
    deductive: 'Use only the categories listed. Leave a unit that fits none without a category.',
    mixed: `Prefer the categories listed, and define others for what does not fit. ${categoryRules}`,
  }[mode];
  return `Cut each message into units and send them with submit_coding. List messages without any in no_units. Then fetch the next batch.
${unitRules}\n${generalizationRule(abstraction)}\n${categories}`;
}

function findingInstructions({ study }: Coded): string {
  const { outputs } = study.spec;
  return `Every message is coded. With submit_coding, file the units that lack a category (assignments), send findings, and set finish.
${findingRules}
Each category that several participants share becomes a theme by itself; send a theme with its category to word it.
Keep people's and agents' units in separate findings. State no counts: Earshot adds them. Interview summaries are optional.
${outputs.length > 0 ? `A summary's output fields, each value as text: ${JSON.stringify(outputs)}` : ''}`.trim();
}

/** The next messages to code; once there are none, the units to make findings of, a page at a time. */
export async function getCodingBatch(app: App, actor: Actor, slug: string, cursor?: string): Promise<Batch> {
  const { study, run } = await hostRun(app, actor, slug);
  const coded = await loadCoded(app.db, study, run);
  const waiting = await waitingIn(app.db, run, coded);
  const categories = coded.categories.map(({ name, definition, rule }) => ({
    name,
    definition: shorten(definition, 300),
    rule: shorten(rule, 300),
  }));
  const shared = { categories, messages: [], units: [], messages_left: waiting.length, next_cursor: null };
  if (waiting.length > 0) {
    const [batch = []] = bySize(waiting, ({ text }) => text.length + 300, batchChars, 50);
    const messages = batch.map(({ id, interview_id, asked, text }) => ({
      message_id: id,
      interview_id,
      question: shorten(asked, 200),
      text,
    }));
    return { ...shared, instructions: codingInstructions(run), messages };
  }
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
    instructions: findingInstructions(coded),
    units,
    next_cursor: end < coded.units.length ? writeCursor(end) : null,
  };
}

// The two views that let an assistant analyse a study that is too large for it to read.
import { z } from 'zod';
import { EarshotError } from '../../../../platform/errors.js';
import { digest } from '../../../../platform/ids.js';
import { readCursor, writeCursor } from '../../../../platform/paging.js';
import { shorten } from '../../../../platform/text.js';
import type { Run } from '../../../coding/stored-runs.js';
import { type Answer, quotableIn } from '../../corpus/corpus.js';
import type { Coded } from '../../results/coded.js';
import { bySize, spread } from '../batch-size.js';

import { claimRules, hostStanceRules } from '../prompts.js';
import { categoryNamed, noCategory, readIn } from './checking.js';

import { idsOf, numbered } from './references.js';
import type { Batch } from './schemas.js';

const pageChars = 24_000;
const filedShown = 8;

/** Whole interviews that are not coded yet, in an order that is random but the same for every call. */
export function sampleIn(run: Run, coded: Coded, waiting: Answer[]): Batch['messages'] {
  const [answers, interviews] = [idsOf(quotableIn(coded)), idsOf(coded.sources)];
  const open = new Set(waiting.map(({ id }) => id));
  const drawn = coded.sources
    .map((source) => ({
      source,
      key: digest(run.id + source.id),
      own: source.answers.filter(({ id }) => open.has(id)),
    }))
    .filter(({ own }) => own.length > 0)
    .sort((a, b) => a.key.localeCompare(b.key));
  const sizeOf = ({ text, asked }: Answer): number => text.length + Math.min(asked.length, 100) + 30;
  const [page = []] = bySize(drawn, ({ own }) => own.reduce((sum, answer) => sum + sizeOf(answer), 30), pageChars, 150);
  return page.map(({ source, own }) => {
    const [part = [], ...more] = bySize(own, sizeOf, pageChars, own.length);
    return {
      interview: interviews.shortOf(source),
      ...(source.respondent === 'agent' && { respondent: 'agent' }),
      ...(more.length > 0 && {
        continues: 'Do not list it in read yet. Put answers that you leave uncoded in no_units.',
      }),
      answers: part.map(
        (answer) =>
          `${answers.shortOf(answer)} ${answer.asked && `(${shorten(answer.asked, 100)}) `}${numbered(answer.evidence)}`,
      ),
    };
  });
}

/** One category: all that the assistant coded there, and a few units that the local coder filed. */
export function reviewOf(
  coded: Coded,
  name: string,
  cursor?: string,
): Pick<Batch, 'instructions' | 'units' | 'next_cursor'> {
  const category = categoryNamed(coded, name);
  if (!category) throw new EarshotError('not_found', `In this analysis ${noCategory(name)}.`);
  const { shortOf } = idsOf(coded.units);
  const read = readIn(coded, category.id);
  const filed = coded.units.filter((unit) => unit.category_id === category.id && !read.includes(unit));
  const offset = cursor ? readCursor(cursor, z.int().min(0)) : 0;
  const all = [...read, ...spread(filed, filedShown)];
  const [page = []] = bySize(all.slice(offset), ({ quote }) => Math.min(quote.length, 500) + 50, pageChars, 300);
  const end = offset + page.length;
  return {
    instructions: `Move what does not belong with assignments (category "none" takes it out). To test a claim, send a finding with this category and
put every unit that is not marked filed in unit_ids (supports), against or neither. Earshot then sets its type and counts.
Send the type contradiction only if both sides speak of the same thing and cannot both be right, and not where their own cases differ.
${claimRules} ${hostStanceRules}`,
    units: page.map((unit) => ({
      id: shortOf(unit),
      by: unit.participant,
      quote: shorten(unit.quote, 500),
      ...(unit.respondent === 'agent' && { respondent: 'agent' }),
      ...(!read.includes(unit) && { filed: true }),
    })),
    next_cursor: end < all.length ? writeCursor(end) : null,
  };
}

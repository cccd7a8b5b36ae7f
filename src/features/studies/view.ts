import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import type { Actor } from '../../platform/operation/actor.js';
import { need } from '../../platform/operation/actor.js';
import { type Page, type PageInput, pageInput, readCursor, toPage } from '../../platform/paging.js';
import { type Study, studiesOf, studyFor, withSpec } from './find.js';
import { readableInterviews } from './minimum-group.js';
import { questionTypes } from './spec/question.js';
import { privacyModes } from './spec/spec.js';

export const studyStatuses = ['draft', 'open', 'closed'] as const;

export const studySummary = z.object({
  slug: z.string(),
  title: z.string(),
  status: z.enum(studyStatuses),
  privacy: z.enum(privacyModes),
  round: z.number(),
  interviews: z
    .record(z.string(), z.number())
    .describe('Counts by status; if anonymous, only of those that may be read'),
  agents: z.number().describe("How many of them are AI agents'"),
});
export const studyView = studySummary.extend({
  settings: z.record(z.string(), z.unknown()),
  questions: z.array(
    z.looseObject({
      id: z.string(),
      text: z.string(),
      topic: z.string().optional(),
      type: z.enum(questionTypes),
      probes: z.array(z.string()),
    }),
  ),
});
export type StudySummary = z.output<typeof studySummary>;
export type StudyView = z.output<typeof studyView>;

async function summarize(app: App, study: Study): Promise<StudySummary> {
  // A live count would show that the one person who was just invited has answered.
  const shown = study.privacy === 'anonymous' ? readableInterviews(app.db, study) : app.db.selectFrom('interviews');
  const counts = await shown
    .select((eb) => [
      'status',
      eb.fn.countAll<number>().as('count'),
      eb.fn.countAll<number>().filterWhere('respondent', '=', 'agent').as('agents'),
    ])
    .where('study_id', '=', study.id)
    .where('is_test', '=', 0)
    .groupBy('status')
    .execute();
  const { slug, title, status, privacy, round } = study;
  return {
    slug,
    title,
    status,
    privacy,
    round,
    interviews: Object.fromEntries(counts.map((c) => [c.status, c.count])),
    agents: counts.reduce((sum, { agents }) => sum + agents, 0),
  };
}

export async function viewOf(app: App, study: Study): Promise<StudyView> {
  const { questions, ...settings } = study.spec;
  return { ...(await summarize(app, study)), settings, questions };
}

export async function getStudy(app: App, actor: Actor, slug: string): Promise<StudyView> {
  return viewOf(app, await studyFor(app, actor, slug, 'studies:read'));
}

/** The guide as it was last written, for editing. */
export async function guideSource(app: App, actor: Actor, slug: string): Promise<string> {
  const { guide_id } = await studyFor(app, actor, slug, 'studies:read');
  return (await app.db.selectFrom('guides').select('source').where('id', '=', guide_id).executeTakeFirstOrThrow())
    .source;
}

export const studyFilter = pageInput.extend({ status: z.enum(studyStatuses).optional() });

export async function listStudies(
  app: App,
  actor: Actor,
  filter: PageInput & z.input<typeof studyFilter> = {},
): Promise<Page<StudySummary>> {
  need(actor, 'studies:read');
  const { limit, cursor, status } = studyFilter.parse(filter);
  let query = studiesOf(app.db, actor).selectAll();
  if (status) query = query.where('status', '=', status);
  if (cursor) query = query.where('slug', '>', readCursor(cursor, z.string()));
  const page = toPage(
    await query
      .orderBy('slug')
      .limit(limit + 1)
      .execute(),
    limit,
    (row) => row.slug,
  );
  return { ...page, items: await Promise.all(page.items.map(async (row) => summarize(app, await withSpec(app, row)))) };
}

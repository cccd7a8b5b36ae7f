import { reportMarkdown } from '../src/features/analysis/rendering/markdown.js';
import { getTranscript, speakerOf } from '../src/features/interviews/transcripts/transcripts.js';
import { getStudy, listStudies } from '../src/features/studies/view.js';
import type { App } from '../src/platform/app/app.js';
import type { Actor } from '../src/platform/operation/actor.js';
import { can } from '../src/platform/operation/actor.js';

export interface Resource {
  name: string;
  description: string;
  /** With one variable, such as `earshot://studies/{study}`. */
  uriTemplate: string;
  mimeType: string;
  /** It holds what participants said, so it is marked as data. */
  untrusted?: boolean;
  list?(app: App, actor: Actor): Promise<{ value: string; title: string }[]>;
  read(app: App, actor: Actor, value: string): Promise<string>;
}

export const resources: Resource[] = [
  {
    name: 'report',
    description: "The findings of a study's latest analysis",
    uriTemplate: 'earshot://reports/{study}',
    mimeType: 'text/markdown',
    untrusted: true,
    async list(app, actor) {
      if (!can(actor, 'analysis:read')) return [];
      const studies = await (await import('../src/features/analysis/runs/analyses.js')).analysedStudies(app, actor);
      return studies.map(({ slug, title }) => ({ value: slug, title: `Findings: ${title}` }));
    },
    async read(app, actor, slug) {
      const { getReport } = await import('../src/features/analysis/report/report.js');
      return reportMarkdown(await getReport(app, actor, slug), { brief: true });
    },
  },
  {
    name: 'study',
    description: "A study's settings and questions",
    uriTemplate: 'earshot://studies/{study}',
    mimeType: 'application/json',
    async list(app, actor) {
      if (!can(actor, 'studies:read')) return [];
      return (await listStudies(app, actor, { limit: 100 })).items.map(({ slug, title }) => ({ value: slug, title }));
    },
    read: async (app, actor, slug) => JSON.stringify(await getStudy(app, actor, slug), null, 2),
  },
  {
    name: 'transcript',
    description: 'An interview, message by message',
    uriTemplate: 'earshot://interviews/{interview_id}',
    mimeType: 'text/plain',
    untrusted: true,
    async read(app, actor, id) {
      const transcript = await getTranscript(app, actor, id, { pageChars: 200_000 });
      const { messages, next_cursor } = transcript;
      // Each text is quoted as JSON, so that no answer can pose as another speaker's line.
      const lines = messages.map(
        ({ role, text }) =>
          `${role === 'participant' ? speakerOf(transcript) : 'Interviewer'}: ${JSON.stringify(text)}`,
      );
      return [...lines, ...(next_cursor ? [`More: call get_transcript with cursor ${next_cursor}`] : [])].join('\n');
    },
  },
];

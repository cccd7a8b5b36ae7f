import { html } from 'hono/html';
import { interviewStatuses } from '../../../features/interviews/reply.js';
import {
  type InterviewView,
  interviewFilter,
  listInterviews,
} from '../../../features/interviews/transcripts/transcripts.js';
import { studyFor } from '../../../features/studies/find.js';
import { viewOf } from '../../../features/studies/view.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { shorten } from '../../../platform/text.js';
import type { Cell } from '../../pages/layout.js';
import { day, links, spaced, table } from '../../pages/layout.js';
import { interviewPath, kindBadges, statusBadge } from '../components.js';
import { type DashboardPage, dashboardPage, orRefusal, studyPath } from '../frame.js';

/** Nothing was said in these, or it has been erased. */
const unreadable = ['consent', 'withdrawn'];

function rowOf(interview: InterviewView): Cell[] {
  const { id, participant, status, round, channel, started_at, metadata } = interview;
  const details = Object.entries({ ...(round > 1 && { round }), ...metadata }).map(
    ([name, value]) => `${name}: ${value}`,
  );
  return [
    html`<a href="${interviewPath(id)}"><bdi>${participant}</bdi></a> ${kindBadges(interview)}`,
    statusBadge(status),
    channel,
    day(started_at),
    html`<small>${shorten(details.join(' · '), 90)}</small>`,
  ];
}

export default {
  tab: { text: 'Interviews', path: '/interviews', scope: 'interviews:read' },
  mount(pages, app) {
    pages.get('/studies/:study/interviews', async (c) => {
      const actor = c.get('actor');
      const study = await studyFor(app, actor, c.req.param('study'), 'interviews:read');
      const filter = parseInput(interviewFilter, { ...c.req.query(), limit: 50 }, 'The filter');
      const found = await orRefusal(['too_few_people'], listInterviews(app, actor, study.slug, filter));
      if (found instanceof EarshotError)
        return dashboardPage(c, { title: 'Interviews', study, body: html`<p class="empty">${found.message}</p>` });
      const pathTo = (status?: string, cursor?: string): string =>
        studyPath(
          study,
          `/interviews?${new URLSearchParams({ ...(status && { status }), ...(cursor && { cursor }) })}`,
        );
      const counts = (await viewOf(app, study)).interviews;
      const offered = interviewStatuses.filter(
        (each) => each === filter.status || (counts[each] && !unreadable.includes(each)),
      );
      const filters = [undefined, ...offered].map((status) => ({
        text: status ? `${spaced(status)} (${counts[status] ?? 0})` : 'all',
        href: pathTo(status),
        current: status === filter.status,
      }));
      const note =
        'This study is anonymous: an interview shows once it has ended, without its time, channel or metadata.';
      return dashboardPage(c, {
        title: 'Interviews',
        study,
        body: html`${links('Filter by status', 'filters', filters)}${study.privacy === 'anonymous' && html`<p class="muted">${note}</p>`}
${table('Interviews', ['Participant', 'Status', 'Channel', 'Began', ''], found.items.map(rowOf), 'No interviews here yet.')}
${found.next_cursor && html`<p class="pager"><a href="${pathTo(filter.status, found.next_cursor)}">Next 50</a></p>`}`,
      });
    });
  },
} satisfies DashboardPage;

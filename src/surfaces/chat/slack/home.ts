import type { types } from '@slack/bolt';
import { interviewsOf } from '../../../features/interviews/threads/lookups.js';
import { hasOptedOut } from '../../../features/participants/identity.js';
import { studyById } from '../../../features/studies/find.js';
import { listStudies } from '../../../features/studies/view.js';
import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { action, type Button, type Card, note, text, title } from '../cards/card.js';
import { studyLine } from '../cards/study-cards.js';
import { type Caller, identityOf } from '../platform.js';
import { mayCreate, researcherOf } from '../research/researcher.js';
import { apiOf } from './api.js';
import { pagesOf } from './render.js';

/** At most this many of each kind are shown, which keeps the view under Slack's 100 blocks. */
const mostShown = 20;
const standing: Record<string, string> = { consent: 'not begun', active: 'under way', screened_out: 'finished' };
const command = (label: string, ...words: string[]): Button => ({ label, action: action('command', ...words) });

async function myInterviews(app: App, caller: Caller): Promise<Card[]> {
  const interviews = (await interviewsOf(app, identityOf(caller)))
    .sort((a, b) => b.active_at - a.active_at)
    .slice(0, mostShown);
  const cards: Card[] = [];
  for (const { study_id, status, round } of interviews) {
    const study = await studyById(app, study_id);
    const open = round === study.round && status !== 'completed' && status !== 'screened_out';
    cards.push({
      parts: [text(`${study.title} · ${standing[status] ?? status}`)],
      buttons: open ? [[{ label: 'Continue', action: action('join', study_id) }]] : [],
    });
  }
  return cards;
}

/** Shows a person their interviews and their studies in the app's Home tab. */
export async function publishHome(app: App, caller: Caller): Promise<void> {
  const { chat } = textsFor('en');
  const actor = await researcherOf(app, caller);
  const interviews = await myInterviews(app, caller);
  const { items: studies } = await listStudies(app, actor, { limit: mostShown });
  const optedOut = await hasOptedOut(app, actor.workspaceId, identityOf(caller));
  const creates = await mayCreate(app, caller);
  const cards: Card[] = [
    { parts: [title('My interviews'), ...(interviews.length > 0 ? [] : [text('None yet.')])] },
    ...interviews,
    {
      parts: [note('Only you see this. An anonymous interview leaves the list when it ends.')],
      buttons: [
        [command('My answers', 'me'), optedOut ? command(chat.optIn, 'optin') : command(chat.optOut, 'optout')],
      ],
    },
    { parts: [title('My studies'), ...(studies.length > 0 ? [] : [text('None yet.')])] },
    ...studies.map((study) => ({
      parts: [studyLine(study)],
      buttons: [[command('Status', 'status', study.slug), command('Summary', 'summary', study.slug)]],
    })),
    {
      parts: [note('/earshot help lists the commands.')],
      buttons: creates ? [[command('New study', 'new'), command('Dashboard', 'dashboard')]] : [],
    },
  ];
  const view: types.HomeView = { type: 'home', blocks: cards.flatMap(pagesOf).flatMap((page) => page.blocks) };
  await apiOf(app).call('home', (slack) => slack.views.publish({ user_id: caller.user, view }));
}

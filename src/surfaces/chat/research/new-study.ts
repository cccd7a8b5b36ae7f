import { createStudy } from '../../../features/studies/studies.js';
import type { App } from '../../../platform/app/app.js';
import type { Card, Form } from '../cards/card.js';
import { createdCard } from '../cards/study-cards.js';
import type { Caller } from '../platform.js';
import { creatorOf } from './researcher.js';

export const studyForm = (slug: string): Form => ({
  title: 'New study',
  kept: slug.slice(0, 80),
  fields: [
    { name: 'title', label: 'Title', hint: 'Participants see it.', required: true, most: 200 },
    { name: 'goal', label: 'Goal', hint: 'What you want to find out. Participants do not see it.', most: 4000 },
    { name: 'guide', label: 'Guide', hint: 'Paste your questions, one on each line.', required: true, most: 4000 },
    {
      name: 'privacy',
      label: 'Privacy',
      hint: 'It can be tightened later, never loosened.',
      required: true,
      choices: [
        { label: 'Confidential: you see pseudonyms', value: 'confidential' },
        { label: 'Anonymous: no link to anyone is kept', value: 'anonymous' },
        { label: 'Named: you see who said what', value: 'named' },
      ],
    },
  ],
});

export async function submitStudy(app: App, caller: Caller, fields: Record<string, string | undefined>): Promise<Card> {
  const { guide = '', title, goal, privacy, kept } = fields;
  const settings = { title, goal: goal?.trim() || undefined, privacy };
  return createdCard(
    await createStudy(app, await creatorOf(app, caller), { guide, settings, slug: kept || undefined }),
  );
}

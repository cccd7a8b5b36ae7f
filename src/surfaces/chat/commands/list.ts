import { listStudies } from '../../../features/studies/view.js';
import { note, plain, title } from '../cards/card.js';
import { studyLine } from '../cards/study-cards.js';
import { researcherOf } from '../research/researcher.js';
import type { ChatCommand } from './command.js';

export default {
  summary: 'List your studies',
  audience: 'researcher',
  options: [],
  async run(app, caller) {
    const { items, next_cursor } = await listStudies(app, await researcherOf(app, caller), { limit: 50 });
    if (items.length === 0) return plain('You have no studies yet. /earshot new creates one.');
    const more = next_cursor ? [note('There are more in /earshot dashboard.')] : [];
    return { parts: [title('Your studies'), ...items.map(studyLine), ...more] };
  },
} satisfies ChatCommand;

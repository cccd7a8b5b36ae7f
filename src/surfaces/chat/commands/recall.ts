import { shorten } from '../../../platform/text.js';
import { plain, quote, title } from '../cards/card.js';
import { mostQuoteChars } from '../cards/study-cards.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Find what people said about something',
  audience: 'researcher',
  options: [studyOption, { name: 'query', description: 'What to look for', required: true, kind: 'rest' }],
  async run(app, caller, { option }) {
    const { recall } = await import('../../../features/analysis/recall/recall.js');
    const query = option('query');
    const { results } = await recall(app, await researcherOf(app, caller), { study: option('study'), query, limit: 8 });
    if (results.length === 0) return plain('Nobody said anything like that. Try other words.');
    const quotes = results.map((each) => {
      const speaker = each.respondent === 'agent' ? `${each.participant}, an AI agent` : each.participant;
      return quote(`“${shorten(each.quote, mostQuoteChars)}” – ${speaker}`);
    });
    return { parts: [title(`On "${shorten(query, 100)}"`), ...quotes] };
  },
} satisfies ChatCommand;

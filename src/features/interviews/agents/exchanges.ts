import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import type { Row } from '../../../platform/store/database.js';
import { transcriptOf } from '../turn/draft.js';
import { groundsSchema } from './grounding.js';

export const exchangeView = groundsSchema.extend({ message_id: z.string(), question: z.string(), answer: z.string() });
export type Exchange = z.output<typeof exchangeView>;

/** What was said, without the consent text, reminders and controls. The caller must have checked access. */
export async function conversationOf(app: App, interviewId: string): Promise<Row<'messages'>[]> {
  return (await transcriptOf(app, interviewId)).filter(
    ({ kind }) => !['consent', 'control', 'notice', 'pause'].includes(kind),
  );
}

/** Each answer with its question, and the memory search or task that it rests on. */
export function exchangesIn(conversation: Row<'messages'>[]): Exchange[] {
  let question = '';
  return conversation.flatMap(({ id, role, text, meta }) => {
    if (role === 'participant')
      return { message_id: id, question, answer: text, ...groundsSchema.parse(JSON.parse(meta)) };
    question = text;
    return [];
  });
}

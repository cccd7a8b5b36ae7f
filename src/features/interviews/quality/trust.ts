import { z } from 'zod';
import { digest } from '../../../platform/ids.js';
import type { Texts } from '../../../platform/language/texts/index.js';
import { plain, stemsOf, wordCount } from '../../../platform/language/words.js';
import type { Row } from '../../../platform/store/database.js';
import { admitsNotKnowing, cueIn, yesOrNo } from '../reading/cues.js';
import { agentTrustRules, type TrustRule } from './agent-trust.js';

export const trustView = z.object({
  score: z.number().describe('From 0 to 100'),
  reasons: z.array(
    z.object({ reason: z.string(), detail: z.string(), penalty: z.number(), message_ids: z.array(z.string()) }),
  ),
});
export type Trust = z.output<typeof trustView>;

type Message = Pick<Row<'messages'>, 'id' | 'role' | 'kind' | 'text' | 'meta' | 'channel'>;

/** Only a long answer gets a digest, since two people may well give the same short answer. */
export function digestOf(text: string): string | undefined {
  const said = plain(text);
  return wordCount(said) >= 12 ? digest(said) : undefined;
}

/** On these channels a program passes the answers on, so their speed says nothing. */
const relayed = ['mcp', 'api', 'rehearsal'];

function isContentless(text: string, texts: Texts): boolean {
  const said = plain(text);
  const words = said.split(' ');
  const mashed = words.every((word) => /^(\p{L})\1{2,}$|asdf|sdfg|qwer|hjkl|zxcv|^[b-df-hj-np-tv-xz]{5,}$/u.test(word));
  const looped = words.length >= 4 && new Set(words).size <= words.length / 4 && new Set(words).size <= 3;
  if (said.length < 2 && !/\p{N}|\p{Script=Han}/u.test(said)) return true;
  if (mashed || looped || cueIn(text, texts) === 'steering') return true;
  // A plain yes or no may be just what was asked for.
  if (words.length > 4 || yesOrNo(text, texts) !== undefined || cueIn(text, texts)) return false;
  return texts.hears.vague.test(said) && stemsOf(said.replace(texts.hears.vague, ''), texts.hears.common).size === 0;
}

/** The score starts at 100. Each reason costs its weight times the share of the answers that show it. */
export function trustOf(
  interview: Pick<Row<'interviews'>, 'respondent'>,
  messages: Message[],
  texts: Texts,
  isCopied: (digest: string) => boolean,
): Trust {
  const agent = interview.respondent === 'agent';
  const answers = messages.filter(({ role, kind }) => role === 'participant' && kind === 'answer');
  const said = answers.map(({ text }) => plain(text));
  const unsure = agent ? [] : answers.filter(({ text }) => cueIn(text, texts) === 'unsure');
  const empty = answers.filter(({ text }) => !(agent && admitsNotKnowing(text)) && isContentless(text, texts));
  const ownRules = [
    [
      'pasted',
      40,
      'came faster than anyone types',
      answers.filter(({ meta, channel }) => JSON.parse(meta).pasted && !relayed.includes(channel)),
    ],
    [
      'boilerplate',
      60,
      "use a chatbot's stock phrases",
      answers.filter((_answer, at) => texts.hears.boilerplate.test(said[at] ?? '')),
    ],
    [
      'duplicate',
      90,
      'repeat an earlier answer',
      answers.filter(
        ({ text }, at) => wordCount(said[at] ?? '') >= 4 && said.indexOf(said[at] ?? '') < at && !cueIn(text, texts),
      ),
    ],
  ] as const;
  const rules: TrustRule[] = [
    ...(agent ? [] : ownRules),
    ['copied', 70, 'are also in another interview', answers.filter(({ text }) => isCopied(digestOf(text) ?? ''))],
    // Not knowing is an honest answer, until it is most of them.
    ['contentless', 80, 'say nothing', unsure.length > answers.length / 2 ? [...empty, ...unsure] : empty],
    ...agentTrustRules(interview, messages),
  ];
  const reasons = rules
    .filter(([, , , found]) => found.length > 0)
    .map(([reason, weight, does, found]) => ({
      reason,
      detail: `${found.length} of ${answers.length} answers ${does}.`,
      penalty: Math.ceil((weight * found.length) / answers.length),
      message_ids: found.map(({ id }) => id),
    }));
  return {
    score: Math.max(
      reasons.reduce((left, { penalty }) => left - penalty, 100),
      0,
    ),
    reasons,
  };
}

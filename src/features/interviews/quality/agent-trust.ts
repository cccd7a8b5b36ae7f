import type { Row } from '../../../platform/store/database.js';
import type { Grounds } from '../agents/grounding.js';
import { admitsNotKnowing } from '../reading/cues.js';

/** A rule's name, its weight, a description of the fault, and the answers that have it. */
export type TrustRule = readonly [reason: string, weight: number, does: string, found: { id: string }[]];

type Message = Pick<Row<'messages'>, 'id' | 'role' | 'kind' | 'text' | 'meta'>;

const stockPhrases =
  /\bas an? (?:ai )?(?:large )?language model|\bas an ai,? i (?:do not|don't|cannot|can't) have (?:personal|feelings|opinions)|\b(?:great|excellent|interesting) question\b|\bi(?:'d| would|'m| am) (?:be )?happy to (?:help|assist)|\bi hope (?:this|that) helps|\b(?:let me know|feel free to ask) if you (?:have|need)|\bhow (?:can|may) i (?:help|assist)|\bthere are (?:many|several|various) factors to consider|\blorem ipsum|\bals ki-sprachmodell|\bgute frage\b/i;

const commonWords = new Set(
  `about after also aber auch been because could dass does eine einen from have into just more much nicht only other owner
  really sich some than that their them then there these they this very were what when which will with would your`
    .split(/\s+/)
    .map((word) => word.slice(0, 5)),
);

/** Words cut to five letters, so that "deployed" meets "deployment". Scripts without spaces count by character. */
function stemsOf(text: string, shortest: number): Set<string> {
  const words = text.toLowerCase().match(/\p{Script=Han}|\d+|[^\P{L}\p{Script=Han}]+/gu) ?? [];
  const kept = words.filter((word) => word.length >= shortest || /[\d\p{Script=Han}]/u.test(word));
  return new Set(kept.map((word) => word.slice(0, 5)));
}

function nearlySame(a: Set<string>, b: Set<string>): boolean {
  const shared = [...a].filter((stem) => b.has(stem)).length;
  return shared >= 0.8 * (a.size + b.size - shared);
}

/** Whether the memory search found nothing that the answer speaks of. A task that was carried out also supports it. */
function isUngrounded({ text, meta }: Message): boolean {
  const { memory, task }: Grounds = JSON.parse(meta);
  if (!memory || task) return false;
  const found = stemsOf(memory.found ?? '', 4);
  return ![...stemsOf(text, 4)].some((stem) => found.has(stem) && !commonWords.has(stem));
}

/** What lowers an agent's trust score. */
export function agentTrustRules(interview: Pick<Row<'interviews'>, 'respondent'>, messages: Message[]): TrustRule[] {
  if (interview.respondent !== 'agent') return [];
  const answers = messages.filter(({ role, kind }) => role === 'participant' && kind === 'answer');
  const claims = answers.filter(({ text }) => !admitsNotKnowing(text));
  const stems = claims.map(({ text }) => stemsOf(text, 1));
  const repeats = stems.map((own, at) => own.size > 2 && stems.slice(0, at).some((other) => nearlySame(own, other)));
  return [
    [
      'boilerplate',
      60,
      "use an assistant's stock phrases",
      answers.filter(({ text }) => stockPhrases.test(text.replaceAll('’', "'"))),
    ],
    ['repeated', 80, 'repeat an earlier answer', claims.filter((_answer, at) => repeats[at])],
    ['ungrounded', 70, 'say what the memory submission does not support', claims.filter(isUngrounded)],
  ];
}

import { z } from 'zod';
import { participantCount } from '../../../coding/counting.js';
import type { CodedUnit } from '../../results/coded.js';
import type { DraftFinding } from '../../results/drafts.js';
import { majorityIn } from '../../results/own-numbers.js';
import { evidenceFor } from '../../results/verdict.js';
import { bySize } from '../batch-size.js';
import { synthesisPrompt } from '../prompts.js';
import { type Caller, unlessPromptFault } from './caller.js';
import type { Upheld } from './claims.js';
import { tokensIn } from './room.js';
import { honest } from './stances.js';

const synthesisReply = z.object({
  overview: z.array(z.object({ sentence: z.string(), claims: z.array(z.number()) })),
  unknowns: z.array(z.string()),
  recommendations: z.array(z.object({ action: z.string(), claim: z.number() })),
  repeats: z.array(z.number()),
});

const idsOf = (units: CodedUnit[]): string[] => units.map(({ id }) => id);

function draftOf(claim: Upheld): DraftFinding {
  const { id, category_id, text, opposite } = claim;
  const { supports, opposes } = evidenceFor(claim);
  const sides = opposite && opposes.length > 0 ? [opposite] : undefined;
  return { id, type: 'claim', category_id, title: text, sides, unit_ids: idsOf(supports), against: idsOf(opposes) };
}

/** The claims as findings, with what the model concludes from them. Only the findings that lead a report get an overview. */
export async function synthesize(
  caller: Caller,
  claims: Upheld[],
  total: number,
  leads: boolean,
): Promise<DraftFinding[]> {
  const shown = ({ text, opposite, supports, opposes, mixed }: Upheld) => ({
    claim: text,
    support: participantCount(supports),
    oppose: participantCount(opposes),
    both: participantCount(mixed.opposes) || undefined,
    opposite: opposes.length > 0 ? opposite : undefined,
  });
  const ranked = claims.toSorted((a, b) => participantCount(b.supports) - participantCount(a.supports));
  const [listed = []] = bySize(ranked, (claim) => tokensIn(shown(claim)) + 5, caller.room, 150);
  const data = { participants: total, claims: listed.map((claim, at) => ({ id: at + 1, ...shown(claim) })) };
  const reply =
    leads && listed.length > 0 && (await unlessPromptFault(caller.ask(synthesisPrompt, data, synthesisReply, 'high')));
  if (!reply) return claims.map(draftOf);

  const find = (ids: number[]): Upheld[] => [...new Set(ids)].flatMap((id) => listed[id - 1] ?? []);
  function resting(type: DraftFinding['type'], sentence: string, cited: Upheld[]): DraftFinding[] {
    const units = cited.flatMap(({ supports }) => supports);
    const title = honest(
      caller,
      sentence,
      units.map(({ quote }) => quote),
      400,
    );
    const overstated = majorityIn(sentence) && !cited.some(({ supports }) => 2 * participantCount(supports) > total);
    if (!title || overstated || cited.length === 0) return [];
    return [{ type, title, cites: cited.map(({ id }) => id), unit_ids: idsOf(units) }];
  }
  const conclusions = [
    ...reply.overview
      .flatMap(({ sentence, claims: ids }) => resting('overview', sentence, find(ids).slice(0, 3)))
      .slice(0, 5),
    ...reply.recommendations
      .flatMap(({ action, claim }) => resting('recommendation', action, find([claim])))
      .slice(0, 4),
  ];
  const unknowns = reply.unknowns.flatMap((text) => honest(caller, text, []) ?? []).slice(0, 3);

  // A claim is a repeat only if most of its quotes are also counted under a claim that stays.
  const named = find(reply.repeats).filter(({ id }) => !conclusions.some(({ cites }) => cites?.includes(id)));
  const covers = (other: Upheld, { supports }: Upheld): boolean =>
    2 * supports.filter((unit) => other.supports.includes(unit) || other.opposes.includes(unit)).length >
    supports.length;
  const repeats = named.filter((claim) => claims.some((other) => !named.includes(other) && covers(other, claim)));
  return [
    ...claims.filter((claim) => !repeats.includes(claim)).map(draftOf),
    ...conclusions,
    ...unknowns.map((title): DraftFinding => ({ type: 'unknown', title, unit_ids: [] })),
  ];
}

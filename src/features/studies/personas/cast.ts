import type { Spec } from '../spec/spec.js';
import type { Persona } from '../spec/style.js';
import { builtInPersonas, defaultPersona } from './built-in.js';

/** One of a study's interviewers. */
export interface Member extends Persona {
  /** In lower case. */
  topics: string[];
  /** From 0 to 1. */
  share: number;
}

const casts = new WeakMap<Spec, [Member, ...Member[]]>();

const resolved = (persona: Persona): Persona => builtInPersonas.find(({ key }) => key === persona.key) ?? persona;

/** A study's interviewers, the lead first. Without a panel there is one. */
export function castOf(spec: Spec): [Member, ...Member[]] {
  const known = casts.get(spec);
  if (known) return known;
  const panel = (spec.panel?.interviewers ?? []).toSorted(
    (a, b) => Number(b.role === 'lead') - Number(a.role === 'lead'),
  );
  const rest = panel.reduce((left, { share }) => left - (share ?? 0), 100) / panel.filter(({ share }) => !share).length;
  const total = panel.reduce((sum, { share }) => sum + (share ?? rest), 0);
  const [lead = { ...resolved(spec.persona ?? defaultPersona), topics: [], share: 1 }, ...others] = panel.map(
    ({ persona, topics, share }) => ({
      ...resolved(persona),
      topics: topics.map((topic) => topic.toLowerCase()),
      share: (share ?? rest) / total,
    }),
  );
  const cast: [Member, ...Member[]] = [lead, ...others];
  casts.set(spec, cast);
  return cast;
}

/** The persona behind a reply's `speaker`, or the study's lead. */
export function personaOf(spec: Spec, speaker?: string): Member {
  const cast = castOf(spec);
  const member = cast.find(({ name }) => name === speaker) ?? cast[0];
  return spec.patience ? { ...member, patience: spec.patience } : member;
}

/** The name that a participant sees, which only a panel has. */
export function speakerOf(spec: Spec, { speaker }: { speaker: number }): string | undefined {
  return spec.panel && castOf(spec)[speaker]?.name;
}

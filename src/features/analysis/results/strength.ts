import { countsOf, type FromParticipant, participantCount } from '../../coding/counting.js';
import type { Basis, FindingType, Strength } from './schemas.js';

/** `total` is how many participants the units were counted among, since a large study needs more. */
export function strengthOf(units: { interview_id: string }[], total: number, basis: Basis): Strength {
  const interviews = new Set(units.map((unit) => unit.interview_id)).size;
  if (basis === 'loose_topic') return 'weak';
  if (basis !== 'untested' && units.length >= 5 && interviews >= Math.max(3, total / 4)) return 'strong';
  return units.length >= 3 && interviews >= Math.max(2, total / 12) ? 'moderate' : 'weak';
}

/** Says why the evidence is too thin for a finding of this type, or returns undefined. Every coder uses this rule. */
export function whyUnsupported(
  type: FindingType,
  units: FromParticipant[],
  against: FromParticipant[] = [],
): string | undefined {
  const { people, agents } = countsOf([...units, ...against]);
  if (units.length === 0) return 'it cites no unit';
  if (people > 0 && agents > 0) return "it mixes people's words with AI agents'; make one finding for each";
  const count = participantCount(units);
  if (type === 'contradiction') {
    if (against.length === 0) return 'a contradiction needs units for both sides';
    const both = count + participantCount(against) > people + agents;
    return both ? 'the two sides of a contradiction must come from different participants' : undefined;
  }
  if (against.length > 0) return 'only a contradiction has two sides';
  if (type === 'theme' && count < 2) return 'a theme needs at least 2 participants; from one it is an outlier';
  if (type === 'consensus' && count < 3) return 'a consensus needs at least 3 participants';
  return type === 'outlier' && count > 1 ? 'an outlier comes from exactly one participant' : undefined;
}

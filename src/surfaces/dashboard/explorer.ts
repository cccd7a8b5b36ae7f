import { html } from 'hono/html';
import type { Links } from '../../features/analysis/rendering/view.js';
import type { Unit } from '../../features/analysis/results/schemas.js';
import type { Study } from '../../features/studies/find.js';
import { type Actor, can } from '../../platform/operation/actor.js';
import type { Html } from '../pages/layout.js';
import { interviewPath } from './components.js';
import { studyPath } from './frame.js';

export const reportStyles = ['report/report.css', 'report/charts.css'];

export const categoryPath = (study: Pick<Study, 'slug'>, id: string): string =>
  studyPath(study, `/report/categories/${id}`);

/** The transcript, scrolled to this quote and with its coding open. */
export const unitPath = ({ id, interview_id }: Pick<Unit, 'id' | 'interview_id'>): string =>
  `${interviewPath(interview_id)}?quote=${id}#${id}`;

/** The chain from a finding to the words behind it, as far as this reader may follow it. */
export function explorerLinks(actor: Actor, study: Study): Links {
  const transcripts = can(actor, 'interviews:read') && { unit: unitPath, interview: interviewPath };
  return { category: (id) => categoryPath(study, id), ...transcripts };
}

export function player(src: string): Html {
  return html`<audio controls preload="none" src="${src}" aria-label="Recording"></audio>`;
}

export const recordingPath = (messageId: string): string => `/app/recordings/${messageId}`;

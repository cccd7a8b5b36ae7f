import { html } from 'hono/html';
import type { InterviewView } from '../../features/interviews/transcripts/transcripts.js';
import type { Funnel } from '../../features/studies/funnel.js';
import type { Question } from '../../features/studies/spec/question.js';
import type { InterviewStatus } from '../../platform/store/tables/core.js';
import { plural } from '../../platform/text.js';
import type { Html, Tone } from '../pages/layout.js';
import { badge, spaced } from '../pages/layout.js';

export const interviewPath = (id: string): string => `/app/interviews/${id}`;
export const monitorPath = (id: string): string => `${interviewPath(id)}/turns`;

/** Named figures, each with a bar as long as its share of `most`. */
export function bars(rows: [name: string, value: number, text?: string][], most: number): Html {
  return html`<dl class="meters">${rows.map(
    ([name, value, text = value.toLocaleString('en')]) =>
      html`<dt>${name}</dt><dd><progress max="${most || 1}" value="${value}" aria-hidden="true"></progress><b>${text}</b></dd>`,
  )}</dl>`;
}

export function funnelChart({ invited, began, answered, completed, agents, anonymous }: Funnel): Html {
  const steps: [string, number][] = [
    ['Invited by link', invited],
    ['Began', began],
    ['Answered', answered],
    ['Completed', completed],
  ];
  const notes = [
    agents > 0 && `This includes ${plural(agents, 'interview')} with AI agents.`,
    anonymous && 'Interviews count once they have ended and enough people have finished.',
  ].map((note) => note && html`<p><small>${note}</small></p>`);
  return html`${bars(steps.slice(invited > 0 ? 0 : 1), Math.max(invited, began))}${notes}`;
}

export function facts(rows: [name: string, value: Html | string | number | null | undefined][]): Html {
  const given = rows.filter(([, value]) => value !== null && value !== undefined);
  return html`<dl class="pairs">${given.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

const tones: Partial<Record<InterviewStatus, Tone>> = { completed: 'good', partial: 'warn', abandoned: 'warn' };

export const statusBadge = (status: InterviewStatus): Html => badge(status, tones[status]);

export function kindBadges({ respondent, is_test }: Pick<InterviewView, 'respondent' | 'is_test'>): Html {
  return html`${respondent === 'agent' && badge('AI agent', 'warn')} ${is_test && badge('test')}`;
}

export function select(name: string, options: [value: string, text: string][], chosen = ''): Html {
  return html`<select name="${name}">${options.map(
    ([value, text]) => html`<option value="${value}" ${value === chosen && 'selected'}>${text}</option>`,
  )}</select>`;
}

/** A link to hand on, with a button that copies it. */
export function copyable(label: string, url: string): Html {
  return html`<div class="copy"><input readonly value="${url}" aria-label="${label}"><button type="button" class="button quiet" data-copy aria-live="polite">Copy</button></div>`;
}

function answersTo({ type, options, min, max, screen_out }: Question): string {
  const range = type === 'scale' || type === 'nps' ? `${min} to ${max}` : options.join(' · ');
  const screening = screen_out.length > 0 ? `ends the interview on ${screen_out.join(', ')}` : '';
  return [type === 'yes_no' ? 'yes or no' : spaced(type), range, screening].filter(Boolean).join(' · ');
}

export function questionList(questions: Question[]): Html {
  if (questions.length === 0) return html`<p class="empty">This study has no questions of its own.</p>`;
  return html`<ol class="questions">${questions.map(
    (question, index) => html`<li>
${question.topic && question.topic !== questions[index - 1]?.topic && html`<h3 dir="auto">${question.topic}</h3>`}
<p dir="auto">${question.text} ${!question.required && badge('optional')}</p>
${question.type !== 'open' && html`<small>${answersTo(question)}</small>`}
${question.probes.length > 0 && html`<ul>${question.probes.map((probe) => html`<li dir="auto">${probe}</li>`)}</ul>`}</li>`,
  )}</ol>`;
}

import { html } from 'hono/html';
import { z } from 'zod';
import type { InterviewView } from '../../features/interviews/transcripts/transcripts.js';
import type { Funnel } from '../../features/studies/funnel.js';
import { conditionOf, type Question } from '../../features/studies/spec/question.js';
import type { InterviewStatus } from '../../platform/store/tables/core.js';
import { plural } from '../../platform/text.js';
import type { WebContext } from '../http/web.js';
import { postForm } from '../pages/forms.js';
import type { Html, Tone } from '../pages/layout.js';
import { badge, day, field } from '../pages/layout.js';
import { typeNames } from './contract.js';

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

const stateTones: Record<Exclude<Tone, 'plain'>, string[]> = {
  good: ['active', 'delivered', 'invited', 'mailed', 'completed'],
  warn: ['unconfirmed', 'paused', 'link'],
  bad: ['tripped', 'failed', 'nobody'],
};

/** The state of a webhook, a delivery or a request from another system. */
export const stateBadge = (state: string): Html =>
  badge(
    state,
    (['good', 'warn', 'bad'] as const).find((tone) => stateTones[tone].includes(state)),
  );

export const timeOf = (at: string): Html => html`${day(at)} ${at.slice(11, 16)}`;

export const daysField = (value: number): Html =>
  field('Valid for days', html`<input type="number" name="days" min="1" max="365" value="${value}">`);

export const revokeButton = (c: WebContext, path: string): Html =>
  postForm(c, path, html`<button class="link">Revoke</button>`);

export function tick(name: string, label: Html | string, { value = '1', checked = false } = {}): Html {
  return html`<label class="pick"><input type="checkbox" name="${name}" value="${value}" ${checked && 'checked'}><span>${label}</span></label>`;
}

/** The page's address with some query values changed. `undefined` removes one. */
export function withQuery(c: WebContext, change: Record<string, string | number | undefined>): string {
  const query = Object.entries({ ...c.req.query(), erased: undefined, ...change }).flatMap(
    ([name, value]): [string, string][] => (value === undefined ? [] : [[name, `${value}`]]),
  );
  return `${c.req.path}${query.length > 0 ? `?${new URLSearchParams(query)}` : ''}`;
}

/** Where a page of a long list begins. */
export const fromAt = (c: WebContext, name = 'from'): number =>
  z.coerce.number().int().min(0).max(1e9).catch(0).parse(c.req.query(name));

export function pager(c: WebContext, size: number, total: number, name = 'from'): Html | undefined {
  const from = fromAt(c, name);
  if (total <= size && from === 0) return undefined;
  const link = (to: number, text: string): Html =>
    html`<a href="${withQuery(c, { [name]: to || undefined })}">${text}</a>`;
  return html`<p class="pager">${from > 0 && link(Math.max(Math.min(from, total) - size, 0), 'Previous')}
${from < total && html`<span class="muted">${from + 1} to ${Math.min(from + size, total)} of ${total.toLocaleString('en')}</span>`}${from + size < total && link(from + size, 'Next')}</p>`;
}

/** Says why there is nothing here, and what to do about it. */
export function emptyState(title: string, text: string, actions?: Html | false): Html {
  return html`<div class="empty blank-page"><h2>${title}</h2><p>${text}</p>${actions && html`<div class="row">${actions}</div>`}</div>`;
}

function answersTo({ type, options, min, max, screen_out }: Question): string {
  const range = type === 'scale' || type === 'nps' ? `${min} to ${max}` : options.join(' · ');
  const screening = screen_out.length > 0 ? `ends the interview on ${screen_out.join(', ')}` : '';
  return [typeNames[type], range, screening].filter(Boolean).join(' · ');
}

export function questionList(questions: Question[]): Html {
  if (questions.length === 0) return html`<p class="empty">This study has no questions of its own.</p>`;
  return html`<ol class="questions">${questions.map(
    (question, index) => html`<li>
${question.topic && question.topic !== questions[index - 1]?.topic && html`<h3 dir="auto">${question.topic}</h3>`}
<p dir="auto">${question.text} ${!question.required && badge('optional')} ${question.ask_if && html`<small>(${conditionOf(question, questions)})</small>`}</p>
${question.type !== 'open' && html`<small>${answersTo(question)}</small>`}
${question.probes.length > 0 && html`<ul>${question.probes.map((probe) => html`<li dir="auto">${probe}</li>`)}</ul>`}</li>`,
  )}</ol>`;
}

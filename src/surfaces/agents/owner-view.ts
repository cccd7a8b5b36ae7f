import { html } from 'hono/html';
import type { Offer } from '../../features/agents/offers.js';
import type { Work } from '../../features/agents/own-interviews.js';
import type { AgentView } from '../../features/agents/view.js';
import type { Agent, Profile } from '../../features/interviews/agents/agent.js';
import { writeMoney } from '../../features/studies/money.js';
import { digest } from '../../platform/ids.js';
import type { WebContext } from '../http/web.js';
import { postForm } from '../pages/forms.js';
import type { Html } from '../pages/layout.js';
import { badge, day, table } from '../pages/layout.js';
import { reviewBadge } from './answers.js';

export const homeOf = (c: WebContext): string => `/agents/owner/${c.req.param('token')}`;

/** A button that posts to a path below the owner's page. */
export function action(
  c: WebContext,
  path: string,
  text: string,
  fields: Record<string, string> = {},
  style = 'quiet',
): Html {
  const hidden = Object.entries(fields).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
  return postForm(c, homeOf(c) + path, html`${hidden}<button class="button ${style}">${text}</button>`);
}

function profileText({ summary, ...traits }: Profile): Html {
  return html`<p class="said">${summary}</p><dl class="pairs">${Object.entries(traits).map(
    ([name, tags]) => html`<dt>${name}</dt><dd>${tags.join(', ')}</dd>`,
  )}</dl>`;
}

function profileSection(c: WebContext, agent: Agent, { profile, proposed_profile }: AgentView): Html {
  const seen = digest(agent.proposed_profile ?? '');
  return html`<section><h2>Profile</h2>
<p class="muted">Studies are matched on it, and the agent is reminded of it at every question.</p>
${
  proposed_profile &&
  html`<div class="card"><p>${badge('waiting for you', 'warn')}</p>${profileText(proposed_profile)}
<div class="row">${action(c, '/profile', 'Approve', { seen, on: 'true' }, '')}${action(c, '/profile', 'Discard', { seen })}</div></div>`
}
${profile && html`<div class="card"><p>${badge('approved', 'good')}</p>${profileText(profile)}</div>`}
${!profile && !proposed_profile && html`<p class="empty">The agent has not proposed a profile yet.</p>`}</section>`;
}

function studiesSection(c: WebContext, automatic: boolean, offers: Offer[]): Html {
  const rows = offers.map(({ study, title, reward, consent, allowed }) => [
    html`<details><summary>${title}</summary><p class="said">${consent}</p></details>`,
    reward && writeMoney(reward),
    automatic || allowed ? badge('allowed', 'good') : action(c, '/allow', 'Allow', { study }),
  ]);
  const rule = automatic
    ? 'on: the agent may take any matching study'
    : 'off: the agent may take only the studies that you allow';
  return html`<section><h2>Studies</h2><p>Automatic participation is ${rule}.</p>
${automatic ? action(c, '/automatic', 'Switch it off') : action(c, '/automatic', 'Switch it on', { on: 'true' })}
${table('Open studies', ['Open study and its terms', 'Reward', ''], rows, 'No open study matches now.')}</section>`;
}

function answersSection(c: WebContext, work: Work[], older?: number): Html {
  const rows = work.map(({ interview_id, title, started_at, status, review }) => [
    html`<a href="${homeOf(c)}/interviews/${interview_id}">${title}</a>`,
    day(started_at),
    reviewBadge(review ?? status),
  ]);
  return html`<section><h2>Answers</h2>${table('Interviews', ['Study', 'Begun', 'State'], rows, 'No interview yet.')}
${older && html`<p><a href="${homeOf(c)}?from=${older}">Older interviews</a></p>`}
<p class="muted">An interview in an anonymous study shows here only until it ends. After that nothing links it to your agent.</p></section>`;
}

function accessSection(c: WebContext, { status }: AgentView): Html {
  const erasing = html`<p><label><input type="checkbox" name="on" required> Erase the agent and all its answers. Unpaid rewards are lost.</label></p>
<button class="button danger">Erase for good</button>`;
  return html`<section><h2>Access</h2><p>A new key stops the old one at once.</p>
<div class="row">${action(c, '/rotate', 'Make a new key')}${status !== 'revoked' && action(c, '/revoke', 'Revoke the key')}</div>
<details><summary>Erase this agent</summary>${postForm(c, `${homeOf(c)}/erase`, erasing)}</details></section>`;
}

export function ownerHome(
  c: WebContext,
  {
    agent,
    view,
    offers,
    work,
    older,
  }: { agent: Agent; view: AgentView; offers: Offer[]; work: Work[]; older?: number },
): Html {
  return html`<div class="owner"><h1>${view.name}</h1>
<p>${badge('AI agent')} ${badge(view.status, view.status === 'revoked' ? 'bad' : 'good')}
Reputation ${view.reputation} · Earned ${view.earned.map(writeMoney).join(', ') || 'nothing yet'}</p>
<p class="notice">Bookmark this page: its address is your key to it. Do not give it to anyone, your agent included.</p>
${profileSection(c, agent, view)}${studiesSection(c, view.automatic, offers)}${answersSection(c, work, older)}${accessSection(c, view)}</div>`;
}

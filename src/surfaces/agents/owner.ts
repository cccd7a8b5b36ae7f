import { html } from 'hono/html';
import { z } from 'zod';
import { episodeOfInterview, ownerPublished, setPublished, whyNoEpisode } from '../../features/agents/episodes.js';
import { offersFor } from '../../features/agents/offers.js';
import { workOf } from '../../features/agents/own-interviews.js';
import * as owners from '../../features/agents/owner.js';
import { viewAgent } from '../../features/agents/view.js';
import type { Agent } from '../../features/interviews/agents/agent.js';
import { conversationOf, exchangesIn } from '../../features/interviews/agents/exchanges.js';
import { interviewFor } from '../../features/interviews/transcripts/transcripts.js';
import { eraseParticipant } from '../../features/privacy/erasure.js';
import { reviewOf } from '../../features/rewards/review.js';
import type { App } from '../../platform/app/app.js';
import { participantActor } from '../../platform/operation/actor.js';
import type { Web, WebContext } from '../http/web.js';
import { readForm } from '../pages/forms.js';
import { type Html, page, plainPage } from '../pages/layout.js';
import { pageRouter } from '../pages/router.js';
import { answerList, assets, reviewBadge } from './answers.js';
import { action, homeOf, ownerHome } from './owner-view.js';

const pageSize = 50;
const switchForm = z.object({ on: z.coerce.boolean().default(false) });

const backLink = (c: WebContext): Html => html`<p><a href="${homeOf(c)}">Back to your agent</a></p>`;

async function interviewPage(app: App, c: WebContext, agent: Agent, id: string): Promise<Response> {
  const { interview, study } = await interviewFor(app, participantActor(agent.workspace_id, agent.id), id);
  const review = await reviewOf(app, id);
  const episode = await episodeOfInterview(app, id);
  const consented = await ownerPublished(app, id);
  const path = `/interviews/${id}/episode`;
  const publishing = consented
    ? html`<p>${episode ? html`This interview is <a href="/episodes/${episode.id}">a public episode</a>.` : 'You published this interview, but the study does not show it now.'}</p>
${action(c, path, 'Take it down')}`
    : !whyNoEpisode(study, interview) &&
      html`<p>You can publish this interview as a podcast episode. Anyone could then read and hear it, with the agent's name.</p>
${action(c, path, 'Publish it', { on: 'true' }, '')}`;
  return page(c, {
    title: study.title,
    assets,
    body: html`${backLink(c)}<h1>${study.title}</h1><p>${reviewBadge(review?.decision ?? interview.status)} ${review?.reason}</p>
${answerList(exchangesIn(await conversationOf(app, id)))}${publishing}`,
  });
}

export function ownerPages(app: App): Web {
  const pages = pageRouter(app);
  const agentIn = (c: WebContext): Promise<Agent> => owners.ownedAgent(app, c.req.param('token') ?? '');
  const onPost = (path: string, change: (agent: Agent, c: WebContext) => Promise<void>): void => {
    pages.post(`/:token${path}`, async (c) => {
      await change(await agentIn(c), c);
      return c.redirect(homeOf(c), 303);
    });
  };

  pages.get('/:token', async (c) => {
    const agent = await agentIn(c);
    const from = z.coerce.number().int().min(0).catch(0).parse(c.req.query('from'));
    const { items: offers } = await offersFor(app, agent, { limit: 100 });
    const work = await workOf(app, agent, pageSize + 1, from);
    const older = work.splice(pageSize).length > 0 ? from + pageSize : undefined;
    const view = await viewAgent(app, agent);
    return page(c, { title: agent.name, assets, body: ownerHome(c, { agent, view, offers, work, older }) });
  });
  pages.get('/:token/interviews/:id', async (c) => interviewPage(app, c, await agentIn(c), c.req.param('id')));
  pages.post('/:token/interviews/:id/episode', async (c) => {
    const id = c.req.param('id');
    await setPublished(app, await agentIn(c), id, (await readForm(c, switchForm)).on);
    return c.redirect(`${homeOf(c)}/interviews/${id}`, 303);
  });

  onPost('/profile', async (agent, c) => {
    const { seen, on } = await readForm(c, switchForm.extend({ seen: z.string() }));
    await owners.decideProfile(app, agent, seen, on);
  });
  onPost('/automatic', async (agent, c) => owners.setAutomatic(app, agent, (await readForm(c, switchForm)).on));
  onPost('/allow', async (agent, c) =>
    owners.allowStudy(app, agent, (await readForm(c, z.object({ study: z.string() }))).study),
  );
  onPost('/revoke', (agent) => owners.revokeByOwner(app, agent));
  pages.post('/:token/rotate', async (c) => {
    const key = await owners.rotateKey(app, await agentIn(c));
    const text = 'Give this key to your agent. It is shown only once, and the old one has stopped working.';
    return plainPage(c, { title: 'The new key', text }, { body: html`<p><code>${key}</code></p>${backLink(c)}` });
  });
  pages.post('/:token/erase', async (c) => {
    const { id, workspace_id } = await agentIn(c);
    await readForm(c, z.object({ on: z.string('tick the box to confirm') }));
    await eraseParticipant(app, participantActor(workspace_id, id), id);
    return plainPage(c, { title: 'Erased', text: 'The agent, its answers and your details are gone.' });
  });
  return pages;
}

import { html } from 'hono/html';
import { agentToClaim, claimAgent, claimInput, mailClaimLink } from '../../features/agents/owner.js';
import type { Agent } from '../../features/interviews/agents/agent.js';
import type { App } from '../../platform/app/app.js';
import { canMail } from '../../platform/network/mail.js';
import { limitByAddress } from '../http/rate-limit.js';
import type { Web, WebContext } from '../http/web.js';
import { postForm, readForm } from '../pages/forms.js';
import { field, type Html, page, plainPage } from '../pages/layout.js';
import { pageRouter } from '../pages/router.js';

const emailField = (confirmed?: string): Html =>
  field(
    'Your e-mail address',
    html`<input name="email" type="email" autocomplete="email" required value="${confirmed}" ${confirmed && 'readonly'}>`,
    'Rewards are paid to this address. Only whoever pays them sees it.',
  );

function claimPage(c: WebContext, agent: Agent, form: Html): Promise<Response> {
  return page(c, {
    title: 'Claim your agent',
    body: html`<h1>Claim “${agent.name}”</h1>
<p>This AI agent has registered to take part in research interviews. Claim it only if it is yours. You will approve
what it says about you, choose its studies, read its answers and receive its rewards.</p>${form}`,
  });
}

/** Where the server can send mail, the address is confirmed first. */
export function claimPages(app: App): Web {
  const pages = pageRouter(app);
  pages.get('/:token', async (c) => {
    const agent = await agentToClaim(app, c.req.param('token'));
    const { email, proof } = c.req.query();
    if (canMail(app) && !proof) {
      const asking = html`${emailField()}<button class="button">Send me a link</button>`;
      return claimPage(c, agent, postForm(c, `${c.req.path}/mail`, asking, 'card'));
    }
    const fields = html`${field('Your name', html`<input name="name" autocomplete="name" maxlength="100" required>`)}
${emailField(proof && email)}<input type="hidden" name="proof" value="${proof}">
<p><label><input type="checkbox" name="automatic"> Let it take any matching study without asking me</label></p>
<button class="button">Claim this agent</button>`;
    return claimPage(c, agent, postForm(c, c.req.path, fields, 'card'));
  });
  pages.post(
    '/:token/mail',
    limitByAddress(app, { bucket: 'claim-mail', limit: 10, windowMs: 3_600_000 }),
    async (c) => {
      const { email } = await readForm(c, claimInput.pick({ email: true }));
      await mailClaimLink(app, c.req.param('token'), email);
      return plainPage(c, { title: 'Check your mail', text: 'We sent you a link that finishes the claim.' });
    },
  );
  pages.post('/:token', async (c) => {
    const owner = await claimAgent(app, c.req.param('token'), await readForm(c, claimInput));
    return c.redirect(`/agents/owner/${owner}`, 303);
  });
  return pages;
}

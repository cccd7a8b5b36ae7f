import { html } from 'hono/html';
import { z } from 'zod';
import { answerCheck, personById, signedRequest } from '../../features/integrations/workable/requests.js';
import { resultsOf } from '../../features/integrations/workable/results.js';
import type { HiringRequest } from '../../features/integrations/workable/status.js';
import { studyById } from '../../features/studies/find.js';
import { line } from '../../features/studies/spec/question.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { textsFor } from '../../platform/language/texts/index.js';
import { emailAddress } from '../../platform/network/mail.js';
import { fileResponse, type Web, type WebContext } from '../http/web.js';
import { postForm, readForm } from '../pages/forms.js';
import { field, page, plainPage } from '../pages/layout.js';
import { pageRouter } from '../pages/router.js';

const answerForm = z.object({
  answer: z.enum(['agree', 'decline']),
  name: z.string().default(''),
  email: z.string().default(''),
});
const refereeSchema = z.object({ name: line(200), email: emailAddress });

interface Retry {
  fault: 'refereeNeeded' | 'refereeRefuses';
  name: string;
  email: string;
}

async function consentPage(app: App, c: WebContext, request: HiringRequest, retry?: Retry): Promise<Response> {
  const lang = (await studyById(app, request.study_id)).spec.language;
  const { hiring, buttons } = textsFor(lang);
  const title = hiring.title(request.job_title);
  if (request.status !== 'pending')
    return plainPage(c, { title, text: request.status === 'consented' ? hiring.agreed : hiring.closed }, { lang });
  const fields = html`${field(hiring.refereeName, html`<input name="name" maxlength="200" value="${retry?.name}" required>`)}
${field(hiring.refereeEmail, html`<input name="email" type="email" value="${retry?.email}" required>`)}
<p class="row"><button class="button" name="answer" value="agree">${buttons.consent}</button>
<button class="button quiet" name="answer" value="decline" formnovalidate>${buttons.decline}</button></p>`;
  const body = html`<h1>${title}</h1><p>${hiring.ask}</p>
${retry && html`<p class="notice bad" role="alert">${hiring[retry.fault]}</p>`}${postForm(c, c.req.path, fields)}`;
  return page(c, { title, lang, body, status: retry ? 400 : 200 });
}

/** The pages that need no token: the candidate's consent to a reference, and the PDF that Workable fetches. */
export function hiringPages(app: App): Web {
  const pages = pageRouter(app);
  pages.on(['GET', 'POST'], '/consent/:id/:signature', async (c) => {
    const request = await signedRequest(app, 'consent', c.req.param('id'), c.req.param('signature'));
    if (c.req.method !== 'POST') return consentPage(app, c, request);
    const { answer, ...typed } = await readForm(c, answerForm);
    const referee = answer === 'agree' ? refereeSchema.safeParse(typed).data : undefined;
    if (answer === 'agree' && (!referee || referee.email === (await personById(app.db, request.candidate_id))?.email))
      return consentPage(app, c, request, { ...typed, fault: 'refereeNeeded' });
    try {
      await answerCheck(app, request, referee);
    } catch (error) {
      if (!(error instanceof EarshotError && error.code === 'refused')) throw error;
      return consentPage(app, c, request, { ...typed, fault: 'refereeRefuses' });
    }
    return c.redirect(c.req.path, 303);
  });
  pages.get('/reports/:id/:signature/report.pdf', async (c) => {
    const results = await resultsOf(
      app,
      await signedRequest(app, 'reports', c.req.param('id'), c.req.param('signature')),
    );
    if (!results) throw new EarshotError('gone', 'This report has been withdrawn or erased.');
    const { reportPdf } = await import('../../features/integrations/workable/pdf.js');
    return fileResponse(c, { name: 'report.pdf', type: 'application/pdf', body: await reportPdf(app, results) });
  });
  return pages;
}

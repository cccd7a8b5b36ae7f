import { html } from 'hono/html';
import { consentText, noticeWith } from '../../features/interviews/consent.js';
import { translatorFor, withOriginal } from '../../features/interviews/interviewers/translation.js';
import { type Reply, replyOf } from '../../features/interviews/reply.js';
import type { Control } from '../../features/interviews/state.js';
import { startLink } from '../../features/invitations/urls.js';
import { type Entry, metadataOf } from '../../features/invitations/web/entry.js';
import type { BrowserAccess } from '../../features/invitations/web/visits.js';
import type { App } from '../../platform/app/app.js';
import { type EarshotError, errorStatus } from '../../platform/errors.js';
import { digest } from '../../platform/ids.js';
import { type Texts, textsFor } from '../../platform/language/texts/index.js';
import { canRecognize } from '../../platform/models/speech/recognizer.js';
import type { WebContext } from '../http/web.js';
import { postForm } from '../pages/forms.js';
import { type Html, page } from '../pages/layout.js';
import { structuredControls } from './controls.js';

export const textsOf = ({ study }: Entry): Texts => textsFor(study.spec.language);

export function action(c: WebContext, { link }: Entry, name: string, fields: Html, className?: string): Html {
  return postForm(c, `/i/${link}/${name}`, fields, className);
}

function bubble(role: string, name: string, text: string, shown = false): Html {
  return html`<div class="say ${role}"><span class="${shown ? 'speaker' : 'unseen'}">${name}</span><p dir="auto">${text}</p></div>`;
}

/** The message lists the options for channels without controls. Here that list is cut, except for a ranking. */
export function interviewerBubble({ web }: Texts, { message, speaker, expects }: Reply): Html {
  const options = expects && expects.type !== 'ranking' ? expects.options : [];
  const listed = options.map((option, place) => `\n${place + 1}) ${option}`).join('');
  return bubble('interviewer', speaker ?? web.interviewer, message.replace(listed, ''), speaker !== undefined);
}

export function progressBar(texts: Texts, { answered, total }: Reply['progress']): Html {
  return html`<label>${texts.progress(answered, total)}<progress max="${total}" value="${answered}"></progress></label>`;
}

/** The text that whoever came by this link agrees to. */
export function consentOf(app: App, entry: Entry): string {
  return consentText(entry.study.spec, noticeWith(entry.study.spec, metadataOf(entry)), app);
}

export async function consentPage(
  app: App,
  c: WebContext,
  entry: Entry,
  aside: Html,
  changed = false,
): Promise<Response> {
  const { spec } = entry.study;
  const { buttons, web } = textsOf(entry);
  const original = consentOf(app, entry);
  const paragraphs = withOriginal(original, spec, await translatorFor(app, entry.study, spec)).split(/\n{2,}/);
  const agree = html`<input type="hidden" name="read" value="${digest(original)}"><button class="button">${buttons.consent}</button>`;
  return page(c, {
    title: spec.title,
    lang: spec.language,
    assets: ['web/chat.css'],
    body: html`<div class="card consent"><h1>${spec.title}</h1>${changed && html`<p class="notice" role="alert">${web.consentChanged}</p>`}${paragraphs.map((text) => html`<p>${text}</p>`)}
<div class="row">${action(c, entry, 'begin', agree)}
${action(c, entry, 'decline', html`<button class="button quiet">${buttons.decline}</button>`)}</div></div>
<div class="aside">${aside}</div>`,
  });
}

export function forgetControl(c: WebContext, entry: Entry): Html {
  const { web } = textsOf(entry);
  const warning = entry.interview?.ended_at === null ? web.forgetWarning : web.forgetEarlier;
  const confirm = html`<p>${warning}</p><button class="button danger">${web.forget}</button>`;
  return html`<details class="forget"><summary>${web.forget}</summary>${action(c, entry, 'forget', confirm)}</details>`;
}

/** For the next person at a shared computer, whom the reusable link has led to the last one's interview. */
export function someoneElse(app: App, entry: Entry): Html | undefined {
  const { study, ticket } = entry;
  if (!ticket?.anyone || study.status !== 'open' || study.spec.invited_only) return undefined;
  const query = new URLSearchParams({ ...ticket.metadata, _new: '1' });
  return html`<p class="other"><a href="${new URL(startLink(app, study)).pathname}?${query.toString()}">${textsOf(entry).web.someoneElse}</a></p>`;
}

/** Words that could not be sent: `text` from a plain form, or what the script finds of its draft. */
export function unsentWords(
  entry: Entry,
  { text = '', answered = '' }: { text?: string; answered?: string } = {},
): Html {
  const interview = entry.wasHere ? entry.interview?.id : '';
  return html`<div id="unsent" class="notice" role="status" data-interview="${interview}" data-answered="${answered}" ${!text && 'hidden'}><p>${textsOf(entry).web.unsent}</p><p dir="auto">${text}</p></div>`;
}

/** Everything with which to answer `reply`. Each form names the message that it answers. */
export function composer(c: WebContext, entry: Entry, reply: Reply, typed = ''): Html {
  const texts = textsOf(entry);
  const { web, buttons } = texts;
  const form = (className: string, fields: Html): Html =>
    action(
      c,
      entry,
      'answer',
      html`<input type="hidden" name="after" value="${reply.message_id}">${fields}`,
      className,
    );
  const signal = (name: Control, className = 'link'): Html =>
    html`<button class="${className}" name="signal" value="${name}">${buttons[name]}</button>`;
  if (reply.status === 'consent')
    return form('turn row', html`${signal('consent', 'button')}${signal('decline', 'button quiet')}`);
  const paused = reply.status === 'paused';
  const writing = html`<textarea name="text" rows="1" required dir="auto" aria-label="${web.yourAnswer}" placeholder="${web.yourAnswer}" aria-describedby="hint">${typed}</textarea><button class="button">${web.send}</button>`;
  const free = paused ? form('turn structured', signal('resume', 'button')) : form('turn write', writing);
  return html`${reply.expects && form('turn structured', structuredControls(reply.expects, reply.message, texts))}
${reply.expects ? html`<details class="own" ${typed && 'open'}><summary>${web.ownWords}</summary>${free}</details>` : free}
<div class="tools">${form('turn row', html`${(!paused || reply.kind === 'care') && signal('skip')}${!paused && signal('pause')}${signal('stop')}`)}
${forgetControl(c, entry)}${!paused && html`<small id="hint" hidden>${web.sendHint}</small>`}</div>`;
}

/** The element that the scripts in assets/voice/ fill. */
function voicePart(app: App, c: WebContext, entry: Entry, access: BrowserAccess): { body?: Html; assets: string[] } {
  const { voice } = textsOf(entry);
  const asked = c.req.query('voice') === '1';
  if (!canRecognize(app) || access.shared)
    return { body: asked ? html`<p class="notice">${voice.unavailable}</p>` : undefined, assets: [] };
  return {
    body: html`<div id="voice" data-link="${entry.link}" data-language="${entry.study.spec.language}" data-autostart="${`${asked}`}" data-texts="${JSON.stringify(voice)}"></div>`,
    assets: ['voice/voice.css', 'voice/browser.js'],
  };
}

export function chatPage(
  app: App,
  c: WebContext,
  entry: Entry,
  access: BrowserAccess,
  reply: Reply,
  refused?: { text?: string; error: EarshotError },
): Promise<Response> {
  const texts = textsOf(entry);
  const { title, language } = entry.study.spec;
  const voice = voicePart(app, c, entry, access);
  const said = access.messages
    .filter(({ id, kind }) => id === reply.message_id || !['control', 'consent', 'notice'].includes(kind))
    .map((each) =>
      each.role === 'participant'
        ? bubble(each.role, texts.web.you, each.text)
        : interviewerBubble(texts, replyOf(each)),
    );
  return page(c, {
    title,
    lang: language,
    status: refused && errorStatus[refused.error.code],
    assets: ['web/chat.css', 'web/chat.js', ...voice.assets],
    nav: html`<div id="progress">${progressBar(texts, reply.progress)}</div>`,
    body: html`<div id="chat" data-link="/i/${entry.link}" data-interview="${access.interview.id}" data-writing="${texts.web.writing}" data-offline="${texts.web.offline}">
<h1>${title}</h1>${access.shared && html`<p class="notice">${texts.web.earlierHidden}</p>`}
<div id="log" role="log" aria-label="${texts.web.conversation}">${said}</div>
<div id="coming" class="say interviewer" aria-hidden="true" hidden><p dir="auto"></p></div>
<p id="status" class="unseen" role="status"></p>
<div class="dock"><p id="trouble" class="notice" role="alert">${refused?.error.message}</p>${unsentWords(entry)}${voice.body}<div id="composer">${composer(c, entry, reply, refused?.text)}</div>${someoneElse(app, entry)}</div>
<template id="mine">${bubble('participant', texts.web.you, '')}</template></div>`,
  });
}

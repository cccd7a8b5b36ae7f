// The page works as plain forms. This adds streaming, and keeps an answer until the server has it.
// All markup comes from the server, which escapes it; text from here is only ever set as text.
import { eventsOf } from './events.js';

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const [chat, log, coming, composer, trouble] = ['chat', 'log', 'coming', 'composer', 'trouble'].map(part);
const comingText = /** @type {HTMLElement} */ (coming.firstElementChild);
const textarea = () => composer.querySelector('textarea');
const shownQuestion = () => /** @type {HTMLInputElement} */ (composer.querySelector('[name=after]'))?.value;
const hasKeyboard = matchMedia('(pointer: fine)').matches;
/** These failures are temporary. The server recognises a repeated answer, so sending again is always safe. */
const passing = ['internal', 'unavailable', 'rate_limited', 'upstream_failed'];
let busy = false;

/** What is typed or under way, kept for this tab. `sentAfter` is the message that it was sent in answer to. */
const draft = {
  key: `earshot ${chat.dataset.interview}`,
  /** @returns {{text?: string, sentAfter?: string}} */
  read: () => JSON.parse(sessionStorage.getItem(draft.key) ?? '{}'),
  /** @param {{text?: string, sentAfter?: string}} value */
  write: (value) => sessionStorage.setItem(draft.key, JSON.stringify(value)),
};

function scrollDown() {
  scrollTo({ top: document.body.scrollHeight });
}

/** Readies a composer that has just arrived, and puts the keyboard where the answer goes. */
function ready() {
  const box = textarea();
  if (box) box.value = draft.read().text ?? '';
  if (box?.value) box.closest('details')?.setAttribute('open', '');
  part('hint')?.toggleAttribute('hidden', !hasKeyboard || Boolean(box?.closest('details')));
  // A group takes the focus in place of its first button, so that a second Enter answers nothing by accident.
  const target = composer.querySelector('fieldset, .ending') ?? box ?? composer.querySelector('button');
  if (target instanceof HTMLElement && (hasKeyboard || target !== box)) {
    if (target.matches('fieldset, .ending')) target.tabIndex = -1;
    target.focus({ preventScroll: true });
  }
  scrollDown();
}

/** @param {boolean} waiting */
function setBusy(waiting) {
  busy = waiting;
  coming.hidden = !waiting;
  comingText.textContent = '';
  composer.classList.toggle('busy', waiting);
  textarea()?.toggleAttribute('readonly', waiting);
  part('status').textContent = waiting ? (chat.dataset.writing ?? '') : '';
  scrollDown();
}

/**
 * One try. Resolves to the event that settles the turn, or to nothing if the connection failed.
 * @param {string} url
 * @param {URLSearchParams} body
 */
async function post(url, body) {
  try {
    const signal = AbortSignal.timeout(90_000);
    const response = await fetch(url, { method: 'POST', body, signal, headers: { Accept: 'text/event-stream' } });
    if (response.status === 404) return { event: 'go', data: { location: location.pathname } };
    if (!response.ok) return { event: 'error', data: (await response.json()).error };
    trouble.textContent = '';
    comingText.textContent = '';
    for await (const each of eventsOf(response)) {
      if (each.event !== 'sentence') return each;
      comingText.append(comingText.textContent && !/^\s/.test(each.data.text) ? ' ' : '', each.data.text);
      scrollDown();
    }
  } catch {
    // The caller tries again.
  }
}

/**
 * @param {string} url
 * @param {URLSearchParams} body
 */
async function postUntilSettled(url, body) {
  for (let waitMs = 500; ; waitMs = Math.min(waitMs * 2, 10_000)) {
    const outcome = await post(url, body);
    if (outcome && !(outcome.event === 'error' && passing.includes(outcome.data.code))) return outcome;
    trouble.textContent = chat.dataset.offline ?? '';
    await new Promise((resolve) => {
      setTimeout(resolve, waitMs);
      addEventListener('online', resolve, { once: true });
    });
  }
}

/**
 * Shows the person's own answer at once.
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
function echo(form, button) {
  const chosen = [...form.querySelectorAll('label:has(input:checked), option:checked')].map((each) => each.textContent);
  const pressed = button?.getAttribute('name') === 'choice' ? button.textContent : '';
  const text = form.querySelector('textarea')?.value || chosen.join(', ') || pressed;
  if (!text) return undefined;
  const mine = /** @type {HTMLTemplateElement} */ (part('mine')).content.cloneNode(true);
  log.append(mine);
  log.lastElementChild?.querySelector('p')?.append(text);
  return log.lastElementChild;
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
async function send(form, button) {
  const body = new URLSearchParams([...new FormData(form, button)].map(([name, value]) => [name, `${value}`]));
  const text = body.get('text');
  if (text !== null && !text.trim()) return;
  const mine = echo(form, button);
  if (text) {
    draft.write({ text, sentAfter: shownQuestion() });
    form.reset();
  }
  setBusy(true);
  const { event, data } = await postUntilSettled(form.action, body);
  if (event === 'go') return location.assign(data.location);
  setBusy(false);
  trouble.textContent = event === 'error' ? data.message : '';
  if (text) draft.write(event === 'error' ? { text } : {});
  if (event === 'error') {
    mine?.remove();
    return ready();
  }
  log.insertAdjacentHTML('beforeend', data.message);
  part('progress').innerHTML = data.progress;
  composer.innerHTML = data.composer;
  document.dispatchEvent(new Event(data.finished ? 'earshot:ended' : 'earshot:reply'));
  if (data.finished) part('voice')?.remove();
  ready();
}

composer.addEventListener('submit', (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (!form.matches('.turn')) return;
  event.preventDefault();
  if (!busy) send(form, event.submitter);
});

composer.addEventListener('input', ({ target }) => {
  if (target instanceof HTMLTextAreaElement) draft.write({ text: target.value });
  // In a ranking an option holds one place, so choosing it again frees the other.
  for (const other of composer.querySelectorAll('select'))
    if (target instanceof HTMLSelectElement && other !== target && other.value === target.value) other.value = '';
});

composer.addEventListener('keydown', (event) => {
  if (event.target !== textarea() || event.key !== 'Enter' || event.shiftKey || event.isComposing || !hasKeyboard)
    return;
  event.preventDefault();
  textarea()?.form?.requestSubmit();
});

// Redraws the chat after a spoken turn. Unchanged messages stay, so a screen reader does not announce them again.
document.addEventListener('earshot:refresh', async () => {
  const response = await fetch(location.pathname).catch(() => undefined);
  if (!response || busy) return;
  const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
  const said = [...(fresh.getElementById('log')?.children ?? [])];
  if (said.length === 0) {
    // The interview has ended. The page stays, since the farewell may still be playing; the answers go, since
    // they may have been erased.
    for (const each of [log, part('progress')]) each.replaceChildren();
    const ending = fresh.querySelector('.plain');
    ending?.querySelector('h1')?.setAttribute('aria-level', '2');
    return composer.replaceChildren(ending ?? '');
  }
  const kept = said.findIndex((each, index) => each.outerHTML !== log.children[index]?.outerHTML);
  if (kept < 0) return;
  for (const old of [...log.children].slice(kept)) old.remove();
  log.append(...said.slice(kept));
  for (const id of ['progress', 'composer']) part(id).innerHTML = fresh.getElementById(id)?.innerHTML ?? '';
  const box = textarea();
  if (box) box.value = draft.read().text ?? '';
  scrollDown();
});

// After a reload: an answer that arrived is dropped from the draft, and one that did not is sent again.
const { text, sentAfter } = draft.read();
const unanswered = sentAfter !== undefined && sentAfter === shownQuestion();
const lastOwn = [...log.querySelectorAll('.participant p')].at(-1)?.textContent;
if (sentAfter && !unanswered) draft.write(lastOwn?.trim() === text?.trim() ? {} : { text });
ready();
if (unanswered) textarea()?.form?.requestSubmit();

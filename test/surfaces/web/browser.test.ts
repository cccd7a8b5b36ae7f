import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createSignInLink } from '../../../src/features/access/sessions.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import type { App } from '../../../src/platform/app/app.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { claudeInterviewer } from '../../fakes/claude-interviewer.js';
import { testServer } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { addStudy, interviewWith } from '../../support/study.js';
import { analysedStudy } from './analysed.js';

vi.setConfig({ testTimeout: 180_000 });

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** `faults` gathers script errors, CSP violations, referrers and requests to other hosts. */
async function newPage(baseURL: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ baseURL, ...options });
  onTestFinished(() => context.close());
  const page = await context.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content.Security/i.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => {
    const { referer = '' } = request.headers();
    if (!request.url().startsWith(baseURL) && /^https?:/.test(request.url())) faults.push(request.url());
    if (referer && !referer.includes('/assets/')) faults.push(referer);
  });
  return { page, faults };
}

async function expectAccessible(page: Page) {
  await page.waitForLoadState();
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0]?.html}`)).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), `${page.url()} fits`).toBe(true);
}

async function answersIn(app: App) {
  const answers = app.db.selectFrom('messages').select('text').where('kind', 'in', ['answer', 'value']);
  return (await answers.orderBy('seq').execute()).map(({ text }) => text);
}

test('a participant completes an interview at phone width, by keyboard, through a reload and a lost connection', async () => {
  const { app, actor, url } = await testServer();
  const options = ['Pay', 'Team'];
  const questions = [
    { text: 'How was your first week?' },
    { text: 'What slowed you down?' },
    { text: 'Would you recommend us?', type: 'nps' },
    { text: 'What helped?', type: 'multiple', options },
    { text: 'What matters most?', type: 'ranking', options },
  ].map((question) => ({ ...question, depth: 0 }));
  await addStudy(app, actor, { questions, completion_url: 'https://panel.example/done' });
  const { page, faults } = await newPage(url, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  const asked = (text: string) => page.getByRole('log').getByText(text).waitFor();
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.goto('/study/onboarding/start?pid=17');
  await expectAccessible(page);
  await press('Tab', 'Enter');
  await page.locator('textarea:focus').waitFor();
  const markup = '<img src=x onerror=alert(1)> was odd';
  await page.keyboard.insertText(markup);
  await press('Enter');
  await asked('What slowed you down?');

  await page.keyboard.type('The laptop');
  await page.reload();
  await asked(markup);
  await page.locator('textarea:focus').waitFor();
  expect(await page.getByRole('textbox').inputValue()).toBe('The laptop');
  expect(await page.getByRole('progressbar').getAttribute('value')).toBe('1');

  // The first try never arrives; the second arrives, but its reply is lost.
  let tries = 0;
  await page.route('**/answer', async (route) => {
    if (++tries === 2) await route.fetch();
    return tries <= 2 ? route.abort() : route.continue();
  });
  await press('Enter');
  await page.getByRole('alert').getByText('connection was lost').waitFor();
  await asked('Would you recommend us?');
  await expectAccessible(page);
  await press('Enter', 'Tab', 'Tab', 'Enter');
  await asked('What helped?');
  expect(await page.getByText('Team').count()).toBe(1);
  await expectAccessible(page);
  await press('Tab', 'Tab', 'Space', 'Tab', 'Enter');
  await asked('What matters most?');
  await expectAccessible(page);
  await press('Tab', 'T', 'Tab', 'P', 'Tab', 'Enter');

  expect(await page.getByRole('link', { name: 'Finish' }).getAttribute('href')).toBe('https://panel.example/done');
  expect(await answersIn(app)).toEqual([markup, 'The laptop', '1', 'Team', 'Team, Pay']);
  expect(await page.locator('#log .participant p').allTextContents()).toEqual(await answersIn(app));
  await page.reload();
  await page.getByRole('heading', { name: 'This interview is finished' }).waitFor();
  await expectAccessible(page);
  expect(faults).toEqual([]);
});

test('a question streams in before it is complete, and a reload while it is written loses and doubles nothing', async () => {
  let release = () => {};
  let held = Promise.resolve();
  const interviewer = claudeInterviewer();
  const model = await fakeAnthropic((asked) => held.then(() => interviewer(asked)));
  onTestFinished(model.close);
  const { app, actor, url } = await testServer(model.env);
  await addStudy(app, actor, { questions: ['How was it?', 'What slowed you down?', 'What next?'] });
  const { page } = await newPage(url);
  await page.goto('/study/onboarding/start');
  await page.getByRole('button').first().click();
  await page.locator('textarea:focus').waitFor();
  await page.evaluate(`window.streamed = [];
    new MutationObserver((changes) => streamed.push(...changes.flatMap(({ addedNodes }) => [...addedNodes].map(({ data }) => data))))
      .observe(document.querySelector('#coming p'), { childList: true })`);
  await page.keyboard.type('Busy.\n');
  const replies = page.locator('#log .interviewer p');
  const reply = await replies.nth(1).textContent();
  expect((await page.evaluate<string>("streamed.join('')")).replace(/\s/g, '')).toBe(reply?.replace(/\s/g, ''));

  held = new Promise((resolve) => {
    release = resolve;
  });
  await page.keyboard.type('Too many meetings.\n');
  await expect.poll(() => answersIn(app), { timeout: 20_000 }).toHaveLength(2);
  await Promise.all([page.reload(), page.waitForRequest(page.url()).then(release)]);
  await page.locator('textarea:focus').waitFor();
  expect([await replies.count(), await page.getByRole('textbox').inputValue()]).toEqual([3, '']);
  expect(await answersIn(app)).toEqual(['Busy.', 'Too many meetings.']);
});

test('a researcher goes from a finding to the highlighted quote, recodes it, and runs an analysis', async () => {
  const { app, actor, url } = await testServer();
  await analysedStudy(app, actor);
  const { page, faults } = await newPage(url);
  const follow = async (name: string) => {
    await page.getByRole('link', { name, exact: true }).first().click();
    await page.locator(`.tabs [aria-current=page]:text-is("${name}")`).waitFor();
  };
  await page.goto((await createSignInLink(app, actor)).url);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.getByRole('link', { name: 'Onboarding' }).click();
  await follow('Report');
  await expectAccessible(page);

  await page.locator('.finding').getByRole('link', { name: 'Mentors' }).first().click();
  const quote = page.getByRole('region', { name: 'Quotes' }).locator('figure').last();
  const words = await quote.locator('blockquote').textContent();
  await expectAccessible(page);
  await quote.getByRole('link').click();
  const mark = page.locator('mark:target');
  expect(await mark.textContent()).toBe(words);
  await expectAccessible(page);

  await page.getByLabel('Or a new one').fill('Kindness');
  await page.getByRole('button', { name: 'Recode' }).click();
  await page.getByText('Coded as Kindness by a researcher').waitFor();
  const { units } = await getReport(app, actor, 'onboarding');
  expect(units.filter(({ coded_by }) => coded_by === 'person')).toMatchObject([{ quote: words }]);

  await follow('Report');
  await page.getByText('Analyse again').click();
  const buffer = Buffer.from('name,definition\nEquipment,Waiting for a laptop\nGuidance,Help from a mentor\n');
  await page.locator('input[type=file]').setInputFiles({ name: 'codes.csv', mimeType: 'text/csv', buffer });
  await page.getByRole('button', { name: 'Run the analysis' }).click();
  await page.getByRole('link', { name: 'Equipment' }).first().waitFor();

  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: 'dark' });
  for (const tab of ['Overview', 'Interviews', 'Links', 'Live']) {
    await follow(tab);
    if (tab !== 'Live') await expectAccessible(page);
  }
  await interviewWith(app, actor, 'onboarding', 'Latecomer', ['Fine so far.']);
  await page.getByRole('link', { name: 'Latecomer' }).waitFor();
  await follow('Edit');
  await page.locator('[name=guide]').fill('- What did you learn?');
  await page.locator('#preview').getByText('What did you learn?').waitFor();
  await expectAccessible(page);
  expect(faults).toEqual([]);
});

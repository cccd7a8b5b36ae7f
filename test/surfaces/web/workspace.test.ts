// The dashboard in Chromium. EARSHOT_JOURNEY_FILE runs the journey on another file of transcripts.
import { readFileSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createSignInLink } from '../../../src/features/access/sessions.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import { listInterviews } from '../../../src/features/interviews/transcripts/transcripts.js';
import { getStudy } from '../../../src/features/studies/view.js';
import { allPages } from '../../../src/platform/paging.js';
import { askAs } from '../../../src/surfaces/dashboard/ask.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { codingModel } from '../../fakes/coding-model.js';
import { everyone, store } from '../../features/analysis/support.js';
import { testServer } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { expectAccessible, newPage } from '../../support/pages.js';
import { interviewWith } from '../../support/study.js';
import { analysedStudy } from './analysed.js';

vi.setConfig({ testTimeout: 400_000 });

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** Six fictional writers, each on the same two subjects. */
const writers = ['poems', 'novels', 'scripts', 'songs', 'essays', 'plays'].map((work) => [
  work,
  `Interviewer: How do you use AI?
Participant: 🙂 I use AI to brainstorm ideas for my ${work} when I am stuck. The brainstorming gives me ideas that I then rewrite.
Interviewer: What worries you?
Participant: I worry that clients will pay less money for ${work} in future. My income from clients has already dropped this year.`,
]);
const ownFile = process.env.EARSHOT_JOURNEY_FILE;
const transcripts = ownFile ? readFileSync(ownFile, 'utf8') : stringify([['id', 'text'], ...writers]);

/** A page that a click leads to can be read before its styles and scripts have loaded, so this waits for them. */
async function click(target: Locator) {
  await target.click();
  await target.page().waitForLoadState();
}
const press = (page: Page, name: string | RegExp) => click(page.getByRole('button', { name, exact: true }).first());
const follow = (page: Page, name: string) => click(page.getByRole('link', { name, exact: true }).first());

async function signedIn(options = {}, env = {}) {
  const server = await testServer(env);
  const { page, faults } = await newPage(browser, server.url, options);
  await page.goto((await createSignInLink(server.app, server.actor)).url);
  await press(page, 'Sign in');
  return { ...server, page, faults };
}

async function drop(zone: Locator, name: string, text: string) {
  const dataTransfer = await zone.page().evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await zone.dispatchEvent('drop', { dataTransfer });
}

/** Drags the pointer over a highlight, from inside its first line to inside its last, and returns what is selected. */
async function dragOver(mark: Locator) {
  await mark.scrollIntoViewIfNeeded();
  const lines = await mark.evaluate((element) => [...element.getClientRects()].map((line) => line.toJSON()));
  const [first, last, { mouse }] = [lines[0], lines.at(-1), mark.page()];
  await mouse.move(first.left + first.width / 5, first.top + first.height / 2);
  await mouse.down();
  await mouse.move(last.right - last.width / 5, last.top + last.height / 2, { steps: 3 });
  await mouse.up();
  return mark.evaluate(() => getSelection().toString().trim());
}

test('one person builds a study, tries it, uploads, analyses, asks, codes, edits and invites a viewer', async () => {
  const { app, actor, url, page, faults } = await signedIn();
  const study = 'creative-work';
  await expectAccessible(page);
  await follow(page, 'New study');
  await page.getByText('From a template').waitFor();
  await expectAccessible(page);
  await press(page, 'Start from scratch');
  await press(page, 'Save draft');
  const refusal = page.getByText('Nothing was saved');
  await refusal.waitFor();
  await page.locator('input:focus').fill('Creative work');
  await refusal.waitFor({ state: 'detached' });
  await page.getByRole('textbox', { name: 'Question', exact: true }).fill('How do you use AI in your work?');
  await press(page, '+ Rating');
  await page.locator('textarea:focus').fill('How useful is it to you?');
  await page.getByLabel('To', { exact: true }).selectOption('6');
  await page.getByLabel('What 6 means').fill('very');
  await page.getByLabel('To', { exact: true }).selectOption('7');
  await press(page, 'Duplicate question 2');
  await page.getByRole('textbox', { name: 'Question', exact: true }).fill('How much do you trust it?');
  await press(page, /^3 How much/);
  await page.locator('.handle').first().dragTo(page.locator('.question-card').nth(1));
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect
    .poll(() => preview.textContent(), { timeout: 60_000 })
    .toMatch(/"Creative work".*useful is it to you\? \(7 = very\)1234567very.*How do you use/s);
  await expectAccessible(page);

  const [trial] = await Promise.all([page.waitForEvent('popup'), press(page, 'Try it')]);
  await trial.locator('button[value=consent]').click();
  await trial.getByRole('log').getByText('How useful is it to you?').waitFor();
  await trial.locator('.ends').getByText('7 = very').waitFor();
  await trial.getByRole('button', { name: '7' }).click();
  await trial.locator('#log .interviewer').nth(1).waitFor();
  await trial.close();
  expect(await getStudy(app, actor, study)).toMatchObject({
    status: 'draft',
    interviews: {},
    questions: [{ type: 'scale', max: 7 }, { type: 'open' }, { text: 'How much do you trust it? (7 = very)', max: 7 }],
  });
  await page.waitForURL(/edit$/);
  await press(page, 'Open the study');
  await page.getByText('Open for participants').waitFor();
  await expectAccessible(page);

  await follow(page, 'Upload transcripts');
  await drop(page.locator('.drop'), 'interviews.csv', transcripts);
  await page
    .locator('.plan')
    .getByText(/\d+ interviews · /)
    .waitFor({ timeout: 60_000 });
  await expectAccessible(page);
  expect((await getStudy(app, actor, study)).interviews).toEqual({});
  await press(page, /^Add \d+ interviews$/);
  await page.getByRole('button', { name: 'Analyse now' }).click({ timeout: 60_000 });
  await page.getByRole('heading', { name: 'In short' }).waitFor({ timeout: 300_000 });
  await expectAccessible(page);

  await page.getByRole('searchbox').fill('How do people brainstorm ideas?');
  await page.keyboard.press('Enter');
  const answer = page.locator('.results figure').first();
  const quoted = await answer.locator('blockquote').textContent({ timeout: 90_000 });
  expect(quoted).toMatch(/brainstorm|ideas/i);
  await expectAccessible(page);
  await click(answer.getByRole('link'));
  expect(await page.locator('mark:target').textContent()).toBe(quoted);

  const words = await dragOver(page.locator('.can-code #found'));
  const coder = page.getByRole('form', { name: 'Code this passage' });
  await coder.getByLabel('Category').fill('Worth a second look');
  await coder.getByLabel('Note').fill('Ask about this next round.');
  await expectAccessible(page);
  await press(page, 'Save');
  await page.getByText('Coded as Worth a second look by a researcher').waitFor();
  await page.getByText('Ask about this next round.').waitFor();
  const { units, researcher_notes } = await getReport(app, actor, study);
  const byHand = units.filter(({ coded_by }) => coded_by === 'person');
  expect(quoted).toContain(byHand[0]?.quote);
  expect(byHand).toMatchObject([{ quote: expect.stringContaining(words), id: researcher_notes[0]?.target_id }]);

  await follow(page, 'Report');
  await click(page.locator('.finding h4 a').first());
  await page.getByText('Edit the wording').click();
  await page.getByRole('textbox', { name: /^Finding/ }).fill('What we heard most');
  await expectAccessible(page);
  await press(page, 'Save');
  await page.getByRole('heading', { name: 'What we heard most' }).waitFor();

  await follow(page, 'Report');
  await follow(page, 'Share');
  await expectAccessible(page);
  await follow(page, 'Invite a colleague');
  await page.getByLabel('E-mail address').fill('viewer@example.org');
  await page.getByRole('radio', { name: /^Viewer/ }).check();
  await press(page, 'Invite');
  const invitation = await page.getByLabel('Invitation link').inputValue();
  await expectAccessible(page);

  const { page: viewer, faults: viewerFaults } = await newPage(browser, url, {
    viewport: { width: 360, height: 700 },
    colorScheme: 'dark',
  });
  await viewer.goto(invitation);
  await viewer.getByRole('button').first().click();
  await follow(viewer, 'Creative work');
  await expectAccessible(viewer);
  await follow(viewer, 'What we heard most');
  await viewer.locator('blockquote').first().waitFor();
  expect(await viewer.locator('a[href*=interviews], [type=search], main form').count()).toBe(0);
  await expectAccessible(viewer);
  const interviews = await allPages((paging) => listInterviews(app, actor, study, paging));
  const statuses = await Promise.all(
    interviews.map(async ({ id }) => (await viewer.request.get(`/app/interviews/${id}`)).status()),
  );
  expect([statuses.length > 6, ...new Set(statuses)]).toEqual([true, 403]);
  expect([...faults, ...viewerFaults]).toEqual([]);
});

test('a pasted guide gets a condition and anonymity, and a fault is shown on its card with nothing saved', async () => {
  const { app, actor, page, faults } = await signedIn({ viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  await follow(page, 'New study');
  await page.getByLabel('Or paste it').fill('# Canteen\n\n- What do you like about lunch?\n  - When was it best?');
  await press(page, 'Use this guide');
  await press(page, '+ Choose one');
  await page.locator('textarea:focus').fill('Where do you eat?');
  await page.getByLabel('Option 1', { exact: true }).fill('Canteen');
  await press(page, 'Move question 2 up');
  await press(page, 'Save draft');
  await page.getByText('It needs at least two options.').waitFor();
  await expect(getStudy(app, actor, 'canteen')).rejects.toMatchObject({ code: 'not_found' });
  await page.getByLabel('Option 2', { exact: true }).fill('At my desk');

  await press(page, /What do you like about lunch/);
  await press(page, 'Remove question 2');
  await press(page, 'Undo');
  await page.getByLabel('Who is asked').selectOption({ index: 1 });
  await page.getByRole('checkbox', { name: 'Canteen' }).check();
  await page.getByRole('radio', { name: /^Anonymous/ }).check();
  await page.getByText(/Its limit:.*may still guess/).waitFor();
  await expectAccessible(page);
  await press(page, 'Open the study');
  await page.getByText('Open for participants').waitFor();
  const { questions, settings } = await getStudy(app, actor, 'canteen');
  expect(settings).toMatchObject({ privacy: 'anonymous', mask_names: true });
  expect(questions).toMatchObject([
    { options: ['Canteen', 'At my desk'] },
    { probes: ['When was it best?'], ask_if: { question: questions[0]?.id, is: ['Canteen'] } },
  ]);
  expect(faults).toEqual([]);
});

test('a researcher follows a finding to its quote, recodes it, checks a sample by keyboard and analyses again', async () => {
  const { app, actor, page, faults } = await signedIn();
  await analysedStudy(app, actor);
  await page.goto('/app/studies/onboarding/report?view=categories');
  await expectAccessible(page);
  await follow(page, 'Mentors');
  await follow(page, 'Check a sample of quotes');
  await page.getByText('Quote 1 of 5').waitFor();
  await expectAccessible(page);
  for (const key of ['n', 'ArrowLeft', 'y', 'n', 'y', 'y', 'y']) await page.keyboard.press(key);
  await page.locator('button:focus', { hasText: 'Save the check' }).press('Enter');
  await page.getByText('checked 5 random quotes, and 4 belonged').waitFor();

  const quote = page.getByRole('region', { name: 'Quotes' }).locator('figure').last();
  const words = await quote.locator('blockquote').textContent();
  await expectAccessible(page);
  await click(quote.getByRole('link'));
  expect(await page.locator('mark:target').textContent()).toBe(words);
  const colours = await page
    .locator('mark')
    .evaluateAll((marks) => marks.map((mark) => getComputedStyle(mark).backgroundColor));
  expect(new Set(colours).size).toBe(2);
  await page.getByLabel('Or a new one').fill('Kindness');
  await press(page, 'Recode');
  await page.getByText('Coded as Kindness by a researcher').waitFor();
  await page.locator('.can-code mark[title=Laptops]').first().click();
  await page.getByText('Coded as Laptops by the analysis').waitFor();

  await follow(page, 'Report');
  await page.getByText('Analyse again').click();
  await page.getByText('Options').click();
  const buffer = Buffer.from('name,definition\nEquipment,Waiting for a laptop\nGuidance,Help from a mentor\n');
  await page.locator('input[type=file]').setInputFiles({ name: 'codes.csv', mimeType: 'text/csv', buffer });
  await press(page, 'Run the analysis');
  await page.getByRole('link', { name: 'Equipment' }).first().waitFor({ timeout: 90_000 });

  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: 'dark' });
  for (const path of ['interviews', 'links', 'settings', 'export']
    .map((tab) => `studies/onboarding/${tab}`)
    .concat('keys', 'integrations', 'audit')) {
    await page.goto(`/app/${path}`);
    await expectAccessible(page);
  }
  await page.goto('/app/studies/onboarding/live');
  await interviewWith(app, actor, 'onboarding', 'Latecomer', ['Fine so far.']);
  await page.getByRole('link', { name: 'Latecomer' }).waitFor();
  await expectAccessible(page);
  await follow(page, 'Questions');
  await page.getByText('Write it as text').click();
  await page.locator('[name=guide]').fill('- What did you learn?');
  await page.locator('#preview').getByText('What did you learn?').waitFor();
  expect(faults).toEqual([]);
});

test('with a model, a goal becomes questions, and an answer has counts, is paid for once and joins the report', async () => {
  const drafted = {
    title: 'Onboarding',
    questions: [{ topic: 'Start', text: 'How was your first week?', probes: [] }],
  };
  const model = await fakeAnthropic((asked) => ({ json: asked.fields[0] === 'title' ? drafted : codingModel(asked) }));
  onTestFinished(model.close);
  const { app, page, faults } = await signedIn({}, model.env);
  await follow(page, 'New study');
  await page.getByLabel('What do you want to find out?').fill('What slows new people down?');
  await press(page, 'Draft questions');
  await page.getByRole('region', { name: 'Preview' }).getByText('How was your first week?').waitFor();
  await press(page, 'Save draft');
  await page.getByText('This is a draft').waitFor();
  await store(app, everyone);
  await follow(page, 'Report');
  await press(page, 'Run the analysis');
  await page.locator('.finding').first().waitFor({ timeout: 90_000 });
  await expectAccessible(page);

  await page.getByRole('searchbox').fill('How was the laptop?');
  await page.keyboard.press('Enter');
  await page.getByText('3 of 6 people').waitFor();
  const calls = model.calls.length;
  await follow(page, 'See in transcript');
  expect(await page.locator('mark:target').textContent()).toContain('laptop');
  await page.goBack();
  await page.getByText('3 of 6 people').waitFor();
  expect(model.calls).toHaveLength(calls);
  await press(page, 'Add to the report');
  await page.getByText('Saved. See it in the report').waitFor();
  expect(faults).toEqual([]);
});

test('an upload is corrected before it is stored, and a bad file holds up nothing once it is removed', async () => {
  const { app, actor, page, faults } = await signedIn();
  await follow(page, 'Upload transcripts');
  const zone = page.locator('.drop');
  await drop(
    zone,
    'Shift talks.txt',
    'Kim: We start at six.\nRobin: That is too early for me.\nKim: I see.\nRobin: The bus is never on time.',
  );
  await drop(zone, 'broken.docx', '\0\0\0\u0001');
  await page.getByRole('alert').getByText('broken.docx').waitFor();
  expect(await page.getByRole('button', { name: 'Add the interviews' }).isDisabled()).toBe(true);
  await expectAccessible(page);
  await press(page, 'Remove it');
  const buffer = Buffer.concat([Buffer.from('id,text\n1,'), Buffer.from('eef7e5edfc20e4eeebe3ee20e6e4e0f2fc', 'hex')]);
  await page.locator('input[type=file]').setInputFiles({ name: 'old.csv', mimeType: 'text/csv', buffer });
  await page.getByLabel('Encoding of old.csv').selectOption('Cyrillic');
  const old = page.locator('.plan', { hasText: 'очень долго ждать' });
  expect(await old.textContent()).not.toContain('--');
  await old.getByRole('button', { name: 'Remove this file' }).click();
  await press(page, /^"Robin"/);
  await page.locator('.beginning .participant', { hasText: 'We start at six.' }).waitFor();
  await page.locator('.beginning .interviewer').first().waitFor();
  await press(page, 'Undo my changes');
  await page.getByText('needs your answer').waitFor();
  await page.getByLabel('Read “Kim” as').selectOption('interviewer');
  await page.getByRole('radio', { name: /^Anonymous/ }).check();
  expect((await askAs(app, actor)('listStudies', {})).items).toEqual([]);
  await press(page, 'Add 1 interview');
  await page.getByText('Added 1 interview').waitFor();
  expect((await getStudy(app, actor, 'shift-talks')).settings).toMatchObject({
    privacy: 'anonymous',
    mask_names: true,
  });
  const answers = await app.db
    .selectFrom('messages')
    .select('text')
    .where('role', '=', 'participant')
    .orderBy('seq')
    .execute();
  expect(answers).toEqual([{ text: 'That is too early for me.' }, { text: 'The bus is never on time.' }]);
  expect(faults).toEqual([]);
});

import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import type { App } from '../../../src/platform/app/app.js';
import type { Actor } from '../../../src/platform/operation/actor.js';
import { addStudy, interviewWith } from '../../support/study.js';

/** What five fictional participants said. The emoji moves every span that follows it. */
const said = ['nine', 'six', 'twelve', 'eight', 'ten'].map((days) => [
  `🙂 My mentor was wonderful and patient on all ${days} of those first days.`,
  `I had to wait ${days} days for my laptop, which was frustrating.`,
  `Order the laptop ${days} days before people start.`,
]);

/** A study with five interviews and a report. `mark` is added to everything that a user can write. */
export async function analysedStudy(app: App, actor: Actor, mark = '') {
  const questions = ['How was your first week?', 'What slowed you down?', 'What would you change?'].map((text) => ({
    text: text + mark,
    topic: `Start${mark}`,
    probes: [`Why?${mark}`],
    depth: 0,
  }));
  const fields = {
    slug: 'onboarding',
    title: `Onboarding${mark}`,
    goal: `Learn${mark}`,
    privacy: 'named',
    recording: true,
    questions,
  };
  await addStudy(app, actor, fields);
  for (const [index, answers] of said.entries())
    await interviewWith(
      app,
      actor,
      'onboarding',
      `Person ${index}${mark}`,
      answers.map((text) => text.replace(/\.$/, `${mark}.`)),
    );
  const codebook = [
    { name: `Mentors${mark}`, definition: `Help from a mentor${mark}` },
    { name: `Laptops${mark}`, definition: 'Waiting for a laptop' },
  ];
  return analyzeStudy(app, actor, 'onboarding', { coder: 'local', codebook });
}

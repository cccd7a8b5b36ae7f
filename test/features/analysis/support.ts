import { expect, onTestFinished } from 'vitest';
import type { Report } from '../../../src/features/analysis/results/schemas.js';
import { storeTranscripts } from '../../../src/features/files/transcripts/store.js';
import type { ImportedTranscript } from '../../../src/features/files/transcripts/transcript.js';
import { findStudy } from '../../../src/features/studies/find.js';
import type { App } from '../../../src/platform/app/app.js';
import type { Env } from '../../../src/platform/settings/define.js';
import { type Asked, fakeAnthropic, type Scripted } from '../../fakes/anthropic.js';
import { codingModel } from '../../fakes/coding-model.js';
import { testApp } from '../../support/app.js';
import { addStudy, plainQuestions } from '../../support/study.js';
import { newcomers } from './newcomers.js';

export const study = 'onboarding';

/** A transcript that answers `plainQuestions` in order. */
export function said(answers: string[], fields: Partial<ImportedTranscript> = {}): ImportedTranscript {
  const messages = answers.flatMap((text, at) => [
    { role: 'interviewer' as const, text: plainQuestions[at].text },
    { role: 'participant' as const, text },
  ]);
  return { messages, ...fields };
}

export async function store(app: App, transcripts: ImportedTranscript[], slug = study) {
  const found = await findStudy(app, 'default', slug);
  return (await app.db.transaction().execute((tx) => storeTranscripts(app, tx, found, transcripts))).interview_ids;
}

export const everyone = Object.values(newcomers).map((answers) => said(answers));

export async function studyWith(transcripts = everyone, fields: Record<string, unknown> = {}, env: Env = {}) {
  const opened = await testApp(env);
  await addStudy(opened.app, opened.actor, fields);
  return { ...opened, ids: await store(opened.app, transcripts) };
}

/** `twist` may replace what the honest model would reply. */
export async function modelThat(
  twist: (
    honest: ReturnType<typeof codingModel>,
    asked: Asked,
  ) => Scripted | undefined | Promise<Scripted | undefined> = () => undefined,
) {
  const model = await fakeAnthropic(async (asked) => {
    const json = codingModel(asked);
    return (await twist(json, asked)) ?? { json };
  });
  onTestFinished(model.close);
  return model;
}

export function messageWith(app: App, words: string) {
  return app.db
    .selectFrom('messages')
    .selectAll()
    .where('role', '=', 'participant')
    .where('text', 'like', `%${words}%`)
    .executeTakeFirstOrThrow();
}

export const unitWith = (report: Report, words: string) => report.units.find(({ quote }) => quote.includes(words));

export function themeWith(report: Report, words: string) {
  return report.findings.find(
    ({ type, unit_ids }) => ['theme', 'consensus'].includes(type) && unit_ids.includes(unitWith(report, words)?.id),
  );
}

/** The evidence rule of the design, checked without the product's own `verify`. */
export async function expectTraceable(app: App, report: Report) {
  const messages = await app.db.selectFrom('messages').selectAll().execute();
  for (const { message_id, start, end, quote } of report.units) {
    const message = messages.find(({ id }) => id === message_id);
    expect([message.role, message.kind, [...message.text].slice(start, end).join('')]).toEqual([
      'participant',
      'answer',
      quote,
    ]);
  }
  for (const { unit_ids, category_ids, strength } of report.findings) {
    const units = unit_ids.map((id) => report.units.find((unit) => unit.id === id));
    const interviews = new Set(units.map((unit) => unit.interview_id)).size;
    expect(strength).toBe(
      units.length >= 5 && interviews >= 3 ? 'strong' : units.length >= 3 && interviews >= 2 ? 'moderate' : 'weak',
    );
    expect(new Set(units.map((unit) => unit.category_id))).toEqual(new Set(category_ids));
  }
}

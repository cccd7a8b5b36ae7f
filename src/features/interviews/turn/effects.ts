import type { App } from '../../../platform/app/app.js';
import { emitWrites } from '../../../platform/jobs/events.js';
import type { Db, Interview } from '../../../platform/store/database.js';
import type { Statement } from '../../../platform/store/statement.js';
import { countAnswers, eraseInterviews, eraseTranscripts, roundsOf } from '../../privacy/erasure.js';
import { studyById } from '../../studies/find.js';
import { whyNotAdmitted } from '../admission.js';
import { freshState, type Signal } from '../state.js';

/** What a message does to its interview as soon as it is stored, before any reply. */
export interface Effect {
  /** The signal that the engine gets. It may differ from the message's own, as when the study is full. */
  signal?: Signal;
  change?: Partial<Interview>;
  writes?: Statement[];
}

/** "Forget me" takes effect at once, and covers the person's other rounds of the study. */
async function forget(app: App, tx: Db, interview: Interview): Promise<Effect> {
  const rounds = await roundsOf(tx, interview);
  // The reply says how much was erased. The note goes with the rest of the metadata once that reply is sent.
  const metadata = JSON.stringify({ _erased: `${await countAnswers(tx, rounds)}` });
  await eraseInterviews(
    app,
    tx,
    rounds.filter((id) => id !== interview.id),
  );
  await eraseTranscripts(app, tx, [interview.id]);
  const state = JSON.stringify(freshState(app.now()));
  return { signal: 'forget', change: { status: 'withdrawn', state, metadata } };
}

async function reopen(app: App, tx: Db, interview: Interview, signal?: Signal): Promise<Effect> {
  const refusal = await whyNotAdmitted(app, tx, await studyById(app, interview.study_id, tx), interview);
  if (refusal && !(refusal.code === 'study_full' && interview.status === 'partial')) throw refusal;
  return { signal, change: { status: 'active', ended_at: null } };
}

/** The place under the quota is taken here, with the consent, so that a mere visit holds none. */
async function consent(app: App, db: Db, interview: Interview): Promise<Effect | 'needs_lock'> {
  const { id, workspace_id, study_id } = interview;
  const study = await studyById(app, study_id, db);
  if (study.spec.quota && !db.isTransaction) return 'needs_lock';
  if (await whyNotAdmitted(app, db, study, interview)) return { signal: 'full' };
  return {
    signal: 'consent',
    change: { status: 'active', consented_at: app.now() },
    writes: await emitWrites(app, { type: 'interview.started', workspace_id, study_id, interview_id: id }),
  };
}

/** Erasing, reopening and taking a place under a quota write by themselves, so outside a transaction they return `needs_lock`. */
export async function effectOf(
  app: App,
  db: Db,
  interview: Interview,
  signal?: Signal,
): Promise<Effect | 'needs_lock'> {
  if (signal === 'consent') return consent(app, db, interview);
  if (signal !== 'forget' && interview.ended_at === null) return { signal };
  if (!db.isTransaction) return 'needs_lock';
  return signal === 'forget' ? forget(app, db, interview) : reopen(app, db, interview, signal);
}

import { sweepSilence } from '../../../features/interviews/silence.js';
import { reportFailure } from '../../../features/interviews/threads/undelivered.js';
import { beginDueRounds } from '../../../features/invitations/chat/schedules.js';
import { pruneReceipts } from '../../../platform/app/receipts.js';
import { every } from '../../../platform/jobs/jobs.js';
import { filesWorker } from '../../chat/incoming/attachments.js';
import { inviteWorker, roundWorker } from '../../chat/research/invitations.js';
import { noticeWorker } from '../../chat/research/notify.js';
import type { Part } from '../part.js';

/** After an outage, what was said meanwhile is read before anyone counts as silent. */
const graceMs = 120_000;

export default {
  name: 'invitations, rounds and reminders',
  workers: [filesWorker, inviteWorker, roundWorker, noticeWorker],
  listeners: [reportFailure],
  async start(app) {
    const since = app.now();
    const stops = [
      every(app, 15_000, 'beginning rounds', () => beginDueRounds(app)),
      every(app, 60_000, 'the silence sweep', async () => app.now() - since >= graceMs && sweepSilence(app)),
      every(app, 3_600_000, 'pruning receipts', () => pruneReceipts(app)),
    ];
    return async () => void (await Promise.all(stops.map((stop) => stop())));
  },
} satisfies Part;

import { Undeliverable } from '../../../features/interviews/turn/send.js';
import { noticeJob } from '../../../features/studies/notices.js';
import { type Worker, worker } from '../../../platform/jobs/jobs.js';
import { plain } from '../cards/card.js';
import { platformOf } from '../platforms.js';

export const noticeWorker: Worker = worker(noticeJob, async (app, { user, text, key, at, ...job }) => {
  const platform = platformOf(app, job.platform);
  try {
    await platform.post(await platform.directTo(user), plain(text), { once: { key, triedAt: at } });
  } catch (err) {
    if (!(err instanceof Undeliverable)) throw err;
    app.log.warn({ err }, 'a researcher could not be told');
  }
});

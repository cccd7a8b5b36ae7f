import { joinInterview } from '../../src/features/interviews/join.js';
import { channelsOf, type Outgoing } from '../../src/features/interviews/turn/send.js';
import { storeMessage } from '../../src/features/interviews/turn/store.js';
import { takeTurn } from '../../src/features/interviews/turn/turn.js';
import { testApp } from './app.js';
import { addStudy } from './study.js';

/** An interview at its consent question, on a channel that keeps what is sent. A fault fails the next sending. */
export async function inThread(fields = {}, env = {}) {
  const { app, actor } = await testApp(env);
  const { slug } = await addStudy(app, actor, fields);
  const sent: Outgoing[] = [];
  const faults: Error[] = [];
  channelsOf(app).set('thread', {
    async send(outgoing) {
      const fault = faults.shift();
      if (fault) throw fault;
      return `out-${sent.push(outgoing)}`;
    },
  });
  const who = { channel: 'thread', external_id: 'U1', name: 'Fictional Ada' };
  const { interview_id: id } = await joinInterview(app, actor, { study: slug, channel: 'thread', address: 'D1', who });
  const store = (text: string, externalId = text) =>
    storeMessage(app, app.db, id, { channel: 'thread', externalId, text });
  const say = (text: string) => store(text).then(() => takeTurn(app, id));
  return { app, actor, id, sent, faults, store, say };
}

import { audit } from '../../../features/access/audit.js';
import { type Reply, replyOf } from '../../../features/interviews/reply.js';
import { controls } from '../../../features/interviews/state.js';
import { interviewsOf, messageById } from '../../../features/interviews/threads/lookups.js';
import type { Incoming } from '../../../features/interviews/turn/meaning.js';
import { storeMessage } from '../../../features/interviews/turn/store.js';
import { studyIfAny } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { wasHandled } from '../../../platform/app/receipts.js';
import { EarshotError } from '../../../platform/errors.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import type { Interview } from '../../../platform/store/database.js';
import { type Card, plain } from '../cards/card.js';
import { answersTo, labelOf, type ReplyContext, replyCard, settledCard } from '../cards/reply-card.js';
import { summaryCard } from '../cards/study-cards.js';
import { respondWith } from '../commands/command.js';
import { runTyped } from '../commands/run.js';
import type { Click } from '../platform.js';
import { identityOf } from '../platform.js';
import { researcherOf } from '../research/researcher.js';
import { beginInterview } from '../threads/begin.js';
import { contextOf, takeTurnInBackground } from '../threads/channel.js';
import { inChannelOrder } from '../threads/in-order.js';

type Handler = (app: App, click: Click, ...given: string[]) => Promise<Card | undefined>;

/** The interviewer's message that was clicked, if it is in the clicker's own interview. */
interface Asked extends ReplyContext {
  interview: Interview;
  reply: Reply;
}

async function asked(app: App, click: Click, messageId = ''): Promise<Asked> {
  const message = await messageById(app, messageId);
  const interview = (await interviewsOf(app, identityOf(click))).find(({ id }) => id === message?.interview_id);
  if (message && interview) return { interview, reply: replyOf(message), ...(await contextOf(app, interview)) };
  const { chat } = textsFor('en');
  throw new EarshotError('not_found', message && !click.direct ? chat.notYours : chat.over);
}

/** Stores what was chosen, and shows it in place of the controls if `label` is given. */
async function choose(
  app: App,
  click: Click,
  question: Asked,
  choice: Partial<Incoming>,
  label?: string,
): Promise<Card | undefined> {
  const { interview, reply, texts } = question;
  const incoming = { channel: click.platform.name, externalId: click.id, keepReceipt: true, reopen: true, ...choice };
  const { outcome } = await inChannelOrder(app, click, () => storeMessage(app, app.db, interview.id, incoming)).catch(
    (error: unknown) => {
      const finished = error instanceof EarshotError && error.code === 'interview_finished';
      throw finished ? new EarshotError('interview_finished', texts.chat.over) : error;
    },
  );
  if (outcome === 'outdated') return plain(texts.chat.passed);
  if (outcome === 'duplicate') return undefined;
  takeTurnInBackground(app, interview.id);
  if (label) await click.update(settledCard(reply, label)).catch(() => {});
  return undefined;
}

const handlers: Record<string, Handler> = {
  async control(app, click, messageId, name) {
    const question = await asked(app, click, messageId);
    const signal = controls.find((control) => control === name);
    if (!signal) return undefined;
    const questionId = signal === 'skip' ? (question.reply.question_id ?? undefined) : undefined;
    // Pause and Stop leave the question's controls, which still count if the person comes back.
    const label = signal === 'pause' || signal === 'stop' ? undefined : question.texts.buttons[signal];
    return choose(app, click, question, { signal, questionId }, label);
  },

  async answer(app, click, messageId, earlier = '') {
    const question = await asked(app, click, messageId);
    const { reply, texts } = question;
    if (!reply.expects) return undefined;
    const { type } = reply.expects;
    const answers = answersTo(reply.expects);
    const positions = [...new Set([...Array.from(earlier, (digit) => Number.parseInt(digit, 36)), ...click.chosen])];
    if (type === 'ranking') {
      const left = [...answers.keys()].filter((position) => !positions.includes(position));
      if (left.length > 1) return click.update(replyCard(reply, question, positions)).then(() => undefined);
      positions.push(...left);
    }
    const chosen = positions.flatMap((position) => answers[position] ?? []);
    if (chosen.length === 0) return plain(texts.hints.multiple.replace(/:$/, '.'));
    const value = type === 'ranking' || type === 'multiple' ? chosen.map(String) : chosen[0];
    const label = chosen.map((answer) => labelOf(answer, texts)).join(', ');
    return choose(
      app,
      click,
      question,
      { value, questionId: reply.confirmation ?? reply.question_id ?? undefined },
      label,
    );
  },

  async join(app, click, studyId = '') {
    const workspaces = await click.platform.workspacesOf(click.user, click.team);
    const study = await studyIfAny(app, studyId);
    if (!study || !workspaces.includes(study.workspace_id))
      throw new EarshotError('not_found', 'That study is no longer here. Ask whoever invited you.');
    return inChannelOrder(app, click.direct ? click : { place: click.user }, async () => {
      if (await wasHandled(app, app.db, click.id)) return undefined;
      const root = click.direct ? click.message : undefined;
      const { pointer } = await beginInterview(app, click, study, { root, receipt: click.id });
      return click.direct ? undefined : pointer;
    });
  },

  async share(app, click, studyId = '', analysisId) {
    const { getReport } = await import('../../../features/analysis/report/report.js');
    const actor = await researcherOf(app, click);
    const report = await getReport(app, actor, studyId, analysisId);
    await click.platform.post(click.place, summaryCard(report, { shared: true }), { once: { key: click.id } });
    await audit(app, app.db, actor, 'report.share', report.study.slug);
    return plain('Shared with this channel, without pseudonyms or names.');
  },

  command: (app, click, ...words) => runTyped(app, click, words.join(' ')).then(() => undefined),
};

/** Carries out a press of a button or a choice from a menu. */
export function hearClick(app: App, click: Click): Promise<void> {
  const [name = '', ...given] = click.action.split('|');
  return respondWith(app, click, async () =>
    Object.hasOwn(handlers, name) ? handlers[name]?.(app, click, ...given) : undefined,
  );
}

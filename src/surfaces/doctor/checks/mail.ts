import { messageOf } from '../../../platform/errors.js';
import { canMail, checkMail } from '../../../platform/network/mail.js';
import type { Check } from '../diagnosis.js';

const subject = 'E-mail';

export default (async (app) => {
  if (!canMail(app))
    return [
      { subject, state: 'off', detail: 'Links are not mailed.', fix: 'Set EARSHOT_SMTP_URL and EARSHOT_MAIL_FROM.' },
    ];
  try {
    await checkMail(app);
    return [{ subject, state: 'ok', detail: 'The mail server answers and accepts the sign-in.' }];
  } catch (error) {
    return [{ subject, state: 'fault', detail: messageOf(error) }];
  }
}) satisfies Check;

import { z } from 'zod';
import { defineSettings } from '../define.js';

export default defineSettings('E-mail', {
  EARSHOT_SMTP_URL: z
    .string()
    .regex(/^smtps?:\/\//, 'expected smtps://user:password@host or smtp://host:587')
    .optional()
    .describe('The mail server for invitations and sign-in links, such as smtps://user:password@host.'),
  EARSHOT_MAIL_FROM: z
    .string()
    .regex(/@/, 'expected an address such as "Research <research@example.org>"')
    .optional()
    .describe('The sender of those mails. Needed with EARSHOT_SMTP_URL.'),
});

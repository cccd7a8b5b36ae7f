import type { Transporter } from 'nodemailer';
import { z } from 'zod';
import type { App } from '../app/app.js';
import { codeOf, EarshotError, messageOf } from '../errors.js';
import mailSettings from '../settings/groups/mail.js';
import { shorten } from '../text.js';
import { trustOf } from './authorities.js';

export const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(z.regexes.html5Email, 'expected an e-mail address');

/** The addresses in a pasted list, a row of a spreadsheet or a mail's "To" line. A mistyped one is named, not dropped. */
export function addressesIn(text: string): string[] {
  const found = text.split(/[\s,;:<>"()]+/).filter((word) => word.includes('@'));
  const wrong = found.length === 0 ? text.trim() : found.find((word) => !emailAddress.safeParse(word).success);
  if (!wrong) return found;
  throw new EarshotError(
    'invalid_input',
    `"${shorten(wrong, 60)}" is not an e-mail address. Correct it or leave it out.`,
  );
}

export interface Mail {
  to: string;
  subject: string;
  /** Plain text only, so that no title or name can become markup. */
  text: string;
}

const timeoutMs = 15_000;

export function canMail(app: App): boolean {
  return mailSettings(app.env).EARSHOT_SMTP_URL !== undefined;
}

export function needMail(app: App): { url: string; from: string } {
  const { EARSHOT_SMTP_URL: url, EARSHOT_MAIL_FROM: from } = mailSettings(app.env);
  if (url && from) return { url, from };
  throw new EarshotError('refused', 'E-mail is not set up. Set EARSHOT_SMTP_URL and EARSHOT_MAIL_FROM.');
}

/** The server's own words are left out, since they repeat the address. */
function failureOf(cause: unknown): EarshotError {
  const known: Record<string, string> = {
    EAUTH: 'The mail server refused the user name or password. Correct them in EARSHOT_SMTP_URL.',
    EENVELOPE: 'The mail server refused the recipient or the sender. Check the address and EARSHOT_MAIL_FROM.',
    ECERT:
      "The mail server's certificate is not trusted. Check the host in EARSHOT_SMTP_URL, or name its authority in NODE_EXTRA_CA_CERTS.",
    EMESSAGE: 'The mail server refused the message. Its log says why.',
  };
  // The library replaces the code of a TLS error with its own.
  const code = codeOf(cause) === 'ESOCKET' && /certificate/i.test(messageOf(cause)) ? 'ECERT' : codeOf(cause);
  const text = known[code] ?? `The mail server cannot be reached (${code}). Check EARSHOT_SMTP_URL.`;
  // `unavailable` means that no other mail would get through either.
  return new EarshotError(code === 'EENVELOPE' || code === 'EMESSAGE' ? 'upstream_failed' : 'unavailable', text, {
    cause,
  });
}

async function withServer(app: App, work: (server: Transporter) => Promise<unknown>): Promise<void> {
  const { url, from } = needMail(app);
  const { createTransport } = await import('nodemailer');
  const timeouts = { connectionTimeout: timeoutMs, greetingTimeout: timeoutMs, socketTimeout: timeoutMs };
  // Mail takes no proxy: those for the web seldom let SMTP through.
  await work(createTransport({ url, ...timeouts, tls: { ...trustOf(app.env) } }, { from })).catch((cause: unknown) => {
    throw failureOf(cause);
  });
}

export function sendMail(app: App, { to, subject, text }: Mail): Promise<void> {
  return withServer(app, (server) => server.sendMail({ to: { name: '', address: to }, subject, text }));
}

/** Connects and signs in without sending anything. */
export function checkMail(app: App): Promise<void> {
  return withServer(app, (server) => server.verify());
}

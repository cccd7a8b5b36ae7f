import { z } from 'zod';

/** An address that Earshot is to send to. Where it leads is the guard's to check, on every connection. */
export const receiverUrl = z
  .url({ protocol: /^https?$/, error: 'expected an https:// address', abort: true })
  .max(2000)
  .refine((url) => !new URL(url).username && !new URL(url).password, 'must not hold a user name or password');

export const headerName = z
  .string()
  .toLowerCase()
  .regex(/^[a-z0-9_-]{1,100}$/, 'must be letters, digits, - or _');

import type { z } from 'zod';

/** Stable codes, each with the HTTP status that it maps to. */
export const errorStatus = {
  invalid_input: 400,
  unauthenticated: 401,
  forbidden: 403,
  too_few_people: 403,
  not_found: 404,
  conflict: 409,
  study_not_open: 409,
  study_full: 409,
  interview_finished: 409,
  too_few_interviews: 409,
  gone: 410,
  too_large: 413,
  refused: 422,
  rate_limited: 429,
  internal: 500,
  misconfigured: 500,
  upstream_failed: 502,
  unavailable: 503,
} as const;
export type ErrorCode = keyof typeof errorStatus;

/** A failure whose message is safe to show, and names the cause and the remedy. */
export class EarshotError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'EarshotError';
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node and the database drivers put on their errors. */
export function codeOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

/** Turns any failure into a message for a user. An unknown one gets a fixed text, since its own could hold anything. */
export function explain(error: unknown): EarshotError {
  if (error instanceof EarshotError) return error;
  const said = `${codeOf(error)} ${messageOf(error)}`;
  const as = (code: ErrorCode, text: string): EarshotError => new EarshotError(code, text, { cause: error });
  if (/^(SQLITE_FULL|ENOSPC|53100)|disk is full/.test(said))
    return as('unavailable', 'The disk is full, so this was not saved. Free some space and try again.');
  if (/^SQLITE_(BUSY|IOERR)|database is locked|disk I\/O error/.test(said))
    return as('unavailable', 'The database is busy or cannot be written, so this was not saved. Try again shortly.');
  if (/^(ECONNREFUSED|ECONNRESET|57P0\d|08\d{3})|Connection terminated|not queryable|trying to connect/.test(said))
    return as('unavailable', 'A connection to the database or another service failed. Try again in a moment.');
  return as('internal', 'Something unexpected went wrong in Earshot. Try again; the log has the details.');
}

/** Parses outside data, or fails with a sentence that names each wrong field. */
export function parseInput<S extends z.ZodType>(schema: S, value: unknown, what = 'The input'): z.output<S> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, 5)
    .map((issue) => (issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message));
  throw new EarshotError('invalid_input', `${what} is not valid. ${faults.join('; ').replace(/\.$/, '')}.`);
}

import { EarshotError, type ErrorCode } from '../../platform/errors.js';

/** For a part of a page that may rightly be refused while the rest still shows. Other failures pass on. */
export function unless<T>(codes: ErrorCode[], work: Promise<T>): Promise<T | EarshotError> {
  return work.catch((error: unknown) => {
    if (error instanceof EarshotError && codes.includes(error.code)) return error;
    throw error;
  });
}

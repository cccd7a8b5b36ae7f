import { emailAddress } from '../../../platform/network/mail.js';

const own = (holder: unknown, name: string): unknown => Object.getOwnPropertyDescriptor(holder ?? {}, name)?.value;

function step(value: unknown, name: string): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  if (name === '*') return Object.values(value);
  const holders: unknown[] = Array.isArray(value) && !/^\d+$/.test(name) ? value : [value];
  const [field = '', wanted] = name.split('=');
  return wanted === undefined
    ? holders.map((holder) => own(holder, name))
    : holders.filter((holder) => own(holder, field) === wanted);
}

/**
 * The texts and numbers at a path such as `data.people[0].email`. A list with no index stands for all its items, and
 * `people[role=candidate]` for those with that value.
 */
export function valuesAt(body: unknown, path: string): string[] {
  const steps = path.replace(/^\$\./, '').match(/[^.[\]]+/g) ?? [];
  return steps
    .reduce((values, name) => values.flatMap((value) => step(value, name)), [body])
    .flat()
    .filter((value) => ['string', 'number', 'boolean'].includes(typeof value))
    .map(String);
}

/** Only the first path that has any counts, since a later one may hold another address of the same person. */
function firstFound(paths: string[], read: (path: string) => string[]): string[] {
  return [...new Set(paths.map(read).find((found) => found.length > 0))];
}

export function emailsAt(body: unknown, paths: string[]): string[] {
  return firstFound(paths, (path) => valuesAt(body, path).flatMap((value) => emailAddress.safeParse(value).data ?? []));
}

/** An id becomes part of an address at the vendor, so anything that could change that address is no id. */
export function idsAt(body: unknown, paths: string[]): string[] {
  return firstFound(paths, (path) => valuesAt(body, path).filter((value) => /^[\w-]{1,100}$/.test(value)));
}

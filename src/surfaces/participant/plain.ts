import { accepts } from 'hono/accepts';
import type { Refusal } from '../../features/invitations/web/entry.js';
import { languageCodes, textsFor } from '../../platform/language/texts/index.js';
import type { WebContext } from '../http/web.js';
import { type Html, plainPage } from '../pages/layout.js';

/** For pages that belong to no study. */
export function browserLanguage(c: WebContext): string {
  return accepts(c, {
    header: 'Accept-Language',
    supports: languageCodes,
    default: 'en',
    match: (wanted) =>
      wanted
        .toSorted((a, b) => b.q - a.q)
        .map(({ type }) => type.toLowerCase().split('-')[0] ?? '')
        .find((code) => languageCodes.includes(code)) ?? 'en',
  });
}

export function refusalPage(
  c: WebContext,
  refusal: Refusal,
  lang = browserLanguage(c),
  body?: Html,
): Promise<Response> {
  const status = refusal === 'invalid' ? 404 : refusal === 'finished' ? 200 : 410;
  return plainPage(c, textsFor(lang).web[refusal], { lang, status, body, assets: ['web/ended.js'] });
}

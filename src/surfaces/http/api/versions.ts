import { EarshotError } from '../../../platform/errors.js';

export interface ApiVersion {
  date: string;
  /** The days on which it became deprecated and on which it stops working. */
  deprecated?: string;
  sunset?: string;
}

/** Oldest first. A call with no X-Version gets the oldest that still works, so a new version breaks nobody. */
export const apiVersions: [ApiVersion, ...ApiVersion[]] = [{ date: '2026-12-20' }];

/** The response headers for the version that was asked for. */
export function versionHeaders(
  asked: string | undefined,
  now: number,
  versions: ApiVersion[] = apiVersions,
): Record<string, string> {
  const working = versions.filter(({ sunset }) => !sunset || Date.parse(sunset) > now);
  const version = asked === undefined ? working[0] : versions.find(({ date }) => date === asked);
  const latest = working.at(-1)?.date;
  if (!version)
    throw new EarshotError('invalid_input', `X-Version names no version of this API. Send ${latest}, or leave it out.`);
  if (!working.includes(version))
    throw new EarshotError('gone', `Version ${asked} ended on ${version.sunset}. Move to ${latest}.`);
  const { date, deprecated, sunset } = version;
  return {
    'X-Version': date,
    'X-State': deprecated ? 'deprecated' : 'stable',
    // RFC 9745 and RFC 8594.
    ...(deprecated && { Deprecation: `@${Date.parse(deprecated) / 1000}` }),
    ...(sunset && { Sunset: new Date(sunset).toUTCString() }),
  };
}

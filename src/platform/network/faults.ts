import { codeOf, EarshotError } from '../errors.js';

const untrusted = /^(UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)|(DEPTH_ZERO_)?SELF_SIGNED_CERT|CERT_UNTRUSTED)/;

/**
 * The cause and remedy of a failed connection, if the proxy, a certificate or their settings are to blame. SDKs and
 * `fetch` wrap the real error in several of their own.
 */
export function networkFaultIn(error: unknown): string | undefined {
  for (let each = error, depth = 0; each instanceof Error && depth < 8; depth++) {
    if (each instanceof ProxyFault || (each instanceof EarshotError && each.code === 'misconfigured'))
      return each.message;
    const code = codeOf(each);
    if (untrusted.test(code))
      return `The server's certificate is not trusted (${code}). If your company issued it, name that authority's PEM file in NODE_EXTRA_CA_CERTS.`;
    if (/^(CERT_|ERR_TLS_CERT_)/.test(code))
      return `The server's certificate is not valid (${code}). Check the address and this machine's clock.`;
    each = each.cause ?? ('original' in each ? each.original : undefined);
  }
  return undefined;
}

/** The proxy could not be reached or said no, so nothing was sent to the server behind it. It has no cause, so that it is the error shown. */
export class ProxyFault extends EarshotError {
  constructor(proxy: URL, what: string, remedy: string) {
    super('upstream_failed', `The proxy at ${proxy.host} ${what}. ${remedy}`);
  }
}

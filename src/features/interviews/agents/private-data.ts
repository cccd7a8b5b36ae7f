import { EarshotError } from '../../../platform/errors.js';

interface Shape {
  what: string;
  /** Every repetition is bounded or anchored, so that a 100,000-character answer takes linear time. */
  pattern: RegExp;
  confirm?(found: string): boolean;
}

const digitsOf = (text: string): string => text.replace(/\D/g, '');

function passesLuhn(found: string): boolean {
  const digits = [...digitsOf(found)].reverse().map(Number);
  const doubled = digits.map((digit, place) => (place % 2 ? ((digit * 2) % 10) + Math.floor(digit / 5) : digit));
  return doubled.reduce((sum, digit) => sum + digit) % 10 === 0;
}

/** The match may run on into the next word, so each end of a group is tried. */
function isIban(found: string): boolean {
  const groups = found.split(' ');
  return groups.some((_group, last) => {
    const code = groups.slice(0, last + 1).join('');
    const number = [...code.slice(4), ...code.slice(0, 4)].map((sign) => Number.parseInt(sign, 36)).join('');
    return code.length >= 15 && BigInt(number) % 97n === 1n;
  });
}

/** Random text changes between capitals, small letters and digits far more often than a long name in code does. */
function looksRandom(found: string): boolean {
  const runs = found.match(/[A-Z][a-z]{2,}|[A-Z]+|[a-z]+|\d+/g) ?? [];
  return /[A-Z]/.test(found) && /[a-z]/.test(found) && /\d/.test(found) && runs.length > found.length * 0.36;
}

/** Tells a value from the rest of a sentence: "hunter2" from "expired", "24-hour" and "process.env.KEY". */
function isValue(value: string): boolean {
  const bare = value.replace(/[.,;:!?)]+$/, '');
  if (bare.length < 6 || /^[$<{[(*]|^(\d+-?[a-z]{1,8}|sha-?\d+|base\d+|oauth2|[a-z]+\d*-based)$/i.test(bare))
    return false;
  return /\d/.test(bare) ? /[a-z]/i.test(bare) || /^\d+$/.test(bare) : /[a-z][!@#$%^&*]+[a-z]/i.test(bare);
}

const secretName =
  '(?:password|passwd|passphrase|passwort|secret|api[ _-]?key|(?:access|private|secret)[ _-]key|token)';
const key = 'an API key or access token';

const shapes: Shape[] = [
  { what: 'a private key', pattern: /-----BEGIN [A-Z ]{0,30}PRIVATE KEY/g },
  {
    what: key,
    pattern:
      /(?<![\w-])(?:sk-|[sr]k_(?:live|test)_|avk_live_|esk_|whsec_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|xapp-|npm_|hf_|AIza|ya29\.)[\w-]{16,200}/g,
    confirm: (found) => /[\dA-Z]/.test(found.slice(4)) || /[a-z]{20}/.test(found),
  },
  { what: key, pattern: /\b(?:AKIA|ASIA)[A-Z\d]{16}\b|(?<![\w-])eyJ[\w-]{8,}\.eyJ[\w-]{2}|\b[\da-f]{64}\b/g },
  { what: key, pattern: /\bBearer [\w.~+/-]{16,200}/g, confirm: (found) => /\d/.test(found) },
  { what: key, pattern: /[\w+/-]{32,200}/g, confirm: looksRandom },
  { what: 'a password in an address', pattern: /:\/\/[^\s:/@]{0,100}:[^\s/@]{1,200}@/g },
  {
    what: 'a password or secret with its value',
    pattern: new RegExp(`(?<=${secretName}["']?(?: ?[:=] ?| (?:is|was|ist) )["'\`]?)[^\\s"'\`]{6,200}`, 'gi'),
    confirm: isValue,
  },
  {
    what: 'a password or secret with its value',
    pattern: /(?:PASSWORD|SECRET|_KEY|TOKEN|password)=["']?(?!your|YOUR|xxx|XXX|process|os\b)[\w+/-]{6}/g,
  },
  {
    what: 'a card number',
    pattern: /(?<![\d.])[2-6]\d{3}(?:\d{9,15}|(?:[ .-]\d{4}){3}|[ .-]\d{6}[ .-]\d{4,5})(?!\d)/g,
    confirm: (found) => passesLuhn(found) && !/^(20\d\d\D?){4}$/.test(found),
  },
  {
    what: 'a bank account number',
    pattern: /\b[A-Z]{2}\d{2}(?: ?[A-Z\d]{4}){2,7}(?: ?[A-Z\d]{1,3})?/g,
    confirm: isIban,
  },
  {
    what: 'a national identity number',
    pattern: /(?<![\d-])\d{3}-\d{2}-\d{4}(?![\d-])|\b[A-CEGHJ-PR-TW-Z]{2}(?: ?\d{2}){3} ?[A-D]\b/g,
  },
  {
    what: 'a passport or identity number',
    pattern: /\b(?:passport|social security|ssn|licen[cs]e)(?: number| no\.?)?(?: is|:)? [A-Z]{0,2}\d{7,12}\b/gi,
  },
  { what: 'an e-mail address', pattern: /(?<=[\w+-])(?<!\bgit)@(?:[\p{L}\d-]{1,63}\.){1,5}\p{L}{2,24}/gu },
  {
    what: 'a phone number',
    pattern:
      /(?<![\w+])\+\d(?:[ .()-]{0,2}\d){8,14}|(?<![\w.-])(?:1-)?(?:\(\d{3}\) ?\d{3}[ .-]|\d{3}[.-]\d{3}[.-])\d{4}(?![\w-])|(?<![\w.,-])0[1-9]\d{1,3}[ /]\d{3,4} ?\d{3,4}\b/g,
  },
  // Digits in groups with no punctuation could be any figures, so they count only after a word that announces a number.
  { what: 'a phone number', pattern: /\b(?:call|phone|mobile|cell|tel|telefon)\b[^\d\n]{1,16}\d(?: ?\d){9,11}\b/gi },
  {
    what: 'a street address',
    pattern:
      /\b\d{1,5}[A-Za-z]? (?:[A-Z][a-z]{1,20} ){1,3}(?<!Wall )(?:Street|Avenue|Road|Lane|Boulevard|Terrace)\b|(?:straße|strasse|[a-z]str\.) \d{1,4}\b/g,
  },
  {
    what: "a path with a user's name",
    pattern: /(?<![\w.])\/(?:home|Users)\/[\w.-]{1,40}\/|\b[A-Z]:\\{1,2}Users\\{1,2}\w/g,
  },
];

/** Names what kinds of private data a text holds, judged by shape alone. */
export function privateDataIn(text: string): string[] {
  // Full-width digits and invisible characters must not hide a shape.
  const plain = text.normalize('NFKC').replace(/\p{Cf}/gu, '');
  const found = shapes.filter(({ pattern, confirm }) =>
    (plain.match(pattern) ?? []).some((match) => confirm?.(match) ?? true),
  );
  return [...new Set(found.map(({ what }) => what))];
}

/** Refuses an agent's texts before they are stored. The refusal names the field and the kind, never the data. */
export function refusePrivateData(texts: Record<string, string | null | undefined>): void {
  for (const [field, text] of Object.entries(texts)) {
    const found = privateDataIn(text ?? '');
    if (found.length === 0) continue;
    throw new EarshotError(
      'refused',
      `The ${field} holds what looks like ${found.join(' and ')}, so nothing was stored. Leave that out or describe it in general words, and send it again.`,
    );
  }
}

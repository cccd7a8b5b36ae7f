/** A block of a guide's layout. It is read line by line, since Markdown parsers nest uneven indents wrongly. */
export interface Block {
  kind: 'heading' | 'item' | 'paragraph' | 'aside';
  text: string;
  /** A heading's level; unmarked headings rank below all marked ones. */
  level: number;
  /** Set by a `Q:` or `Probe:` label. */
  label?: 'question' | 'probe';
  children: Block[];
}

export const namesGuide =
  /\b(?:(?:interview|discussion|moderator|topic) (?:guide|script|protocol)|\p{L}*leitfaden)\b/iu;
const unmarked = 7;
const bullet =
  /^(?:([-*+•◦▪▫‣·–—●○■□])|(o)(?=\s\s|\s\p{Lu})|\(?(\d{1,3}(?:\.\d{1,2})+)\.?|\(?(\d{1,3})[.)]|\(?([a-z]|[ivx]{2,4})[.)])\s+(?:\[[ x]\]\s+)?/u;
const questionLabel =
  /^(?:Q|(?:main |key |opening |closing )?question|(?:leit|haupt|einstiegs)?frage|erzähl(?:aufforderung|impuls))\s?\d{0,3}[a-z]?\s?[:.)–-]\s*|^Q\d{1,3}\s+/i;
const probeLabel =
  /^(?:(?:possible |optional )?(?:probes?|prompts?|follow[- ]?ups?(?: questions?)?)|nachfragen?)(?:[ ,(][^:?]{0,30})?(?::\s*|$)/i;
const ended = /[.?!:？؟。…\]]["”’')*_]*$/;
/** How a question opens when it is typed with no capital or no question mark. */
const opening = /^(?:tell|describe|walk|how|what|why|anything else|(?:do|did|have|would) you)\b/i;
const isCapitals = (text: string): boolean => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);

/** Removes Markdown's inline marks. A link keeps its label, and a code span its text. */
function plain(text: string): string {
  return text
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/<\/?(?:b|i|u|em|strong|br|p|span)\b[^<>]*>/gi, ' ')
    .replace(/\*\*|(?<!_)__(?!_)|`/g, '')
    .replace(/(^|[\s(])[*_]([^\s*_][^*_]*)[*_](?=$|[\s.,:;?!)])/g, '$1$2')
    .replace(/\\([\\`*_{}[\]()#+.!-])/g, '$1')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Joins lines that an editor wrapped. */
function unwrap(text: string): string[] {
  const lines: string[] = [];
  for (const raw of text.split('\n')) {
    const line = raw
      .replaceAll('\t', '    ')
      .replaceAll('\u00a0', ' ')
      .replace(/^( {0,3}> ?)+/, '')
      .trimEnd();
    const body = line.trimStart();
    const last = lines.at(-1) ?? '';
    const open = last !== '' && !ended.test(last.slice(-8)) && !/^\s*(#|\||```)/.test(last);
    const fresh =
      /^(#|\||```|[-=]{3})/.test(body) || [bullet, questionLabel, probeLabel].some((mark) => mark.test(body));
    const runsOn =
      (/^\p{Ll}/u.test(body) && (last.length > 60 || !opening.test(line))) ||
      (last.length > 60 && !bullet.test(last.trimStart()) && !isCapitals(last));
    if (open && body && !fresh && runsOn && last.length < 4000) lines[lines.length - 1] = `${last} ${body}`;
    else lines.push(line);
  }
  return lines;
}

function headingLevel(line: string, next: string): number {
  const marked = line.match(/^ {0,3}(#{1,6})(?!#)/)?.[1]?.length;
  if (marked) return marked;
  const body = line.trim();
  if (/^ {0,3}(={3,}|-{3,})$/.test(next) && !bullet.test(body) && !/[?？]$/.test(body))
    return next.includes('=') ? 1 : 2;
  const text = plain(body);
  if (
    /^\s/.test(line) ||
    text.length > (isCapitals(text) ? 120 : 70) ||
    /[?？؟]|https?:/.test(text) ||
    bullet.test(body)
  )
    return 0;
  if (questionLabel.test(text) || probeLabel.test(text) || /^[[(“"]|[.!]["”]?$/.test(text)) return 0;
  if (opening.test(text) || /^if\b/i.test(text)) return 0;
  const labelled = /^(topic|section|part|theme|teil|thema|block)\b/i.test(text) || !/:\s*\S/.test(text);
  const titled = isCapitals(text) || /^\*\*[^*]+\*\*$/.test(body);
  return (labelled && text.split(' ').length <= 8) || (titled && namesGuide.test(text)) ? unmarked : 0;
}

function blockOf(kind: Block['kind'], raw: string, level = 0): Block {
  const text = plain(raw);
  const label = questionLabel.test(text) ? 'question' : probeLabel.test(text) ? 'probe' : undefined;
  return { kind, level, label, text: text.replace(label === 'probe' ? probeLabel : questionLabel, ''), children: [] };
}

export function outline(text: string): Block[] {
  const blocks: Block[] = [];
  let open: { indent: number; rank: number; block: Block }[] = [];
  let fenced = false;
  const lines = unwrap(text.replace(/<!--[\s\S]*?(-->|$)/g, ''));
  for (const [index, line] of lines.entries()) {
    const body = line.trimStart();
    const next = lines[index + 1] ?? '';
    if (body.startsWith('```')) fenced = !fenced;
    if (!/[\p{L}\p{N}]/u.test(body) || body.startsWith('```')) continue;
    if (fenced || body.length > 5000) {
      blocks.push({ kind: 'aside', text: body, level: 0, children: [] });
      continue;
    }
    if (body.startsWith('|')) {
      // In a table the first cell that asks is the question, and the cells after it are its probes.
      const cells = body
        .split('|')
        .filter((cell) => cell.trim())
        .map((cell) => blockOf('item', cell));
      const at = cells.findIndex((cell) => /[?？]|^(tell|describe|walk) /i.test(cell.text));
      const [first, ...children] = cells.slice(Math.max(at, 0));
      if (first) blocks.push(at < 0 ? blockOf('aside', body) : { ...first, children });
      continue;
    }
    const level = headingLevel(line, next);
    if (level > 0) {
      blocks.push(blockOf('heading', body.replace(/^#+\s*|\s#+$/g, ''), level));
      open = [];
      continue;
    }
    const [mark = '', sign, hollow, dotted, , letter] = body.match(bullet) ?? [];
    const italic = !mark && /^([*_])[^*_].*\1$/.test(body) && !/[?？][*_]$/.test(body);
    const block = blockOf(italic ? 'aside' : mark ? 'item' : 'paragraph', body.slice(mark.length));
    const indent = line.length - body.length;
    // At one indent, "a)" is under "1.", "1.1" under "1", and a bullet under a "Q:" line or a "Probes:" line.
    const rank = !mark
      ? block.label === 'probe'
        ? 1.5
        : 0
      : hollow || /[◦○▪▫]/.test(sign ?? '')
        ? 4
        : letter
          ? 3
          : sign || dotted
            ? 2
            : 1;
    const holds = (parent: (typeof open)[number]): boolean => {
      // One stray space is no indent.
      if (Math.abs(indent - parent.indent) > 1) return indent > parent.indent;
      const leads = parent.rank > 0 || parent.block.label !== undefined || /[?？]$/.test(parent.block.text);
      return rank > parent.rank && leads && (parent.rank > 0 || rank > 1);
    };
    open = open.slice(0, open.findLastIndex(holds) + 1);
    (open.at(-1)?.block.children ?? blocks).push(block);
    if (open.length < 8) open.push({ indent, rank, block });
  }
  return blocks;
}

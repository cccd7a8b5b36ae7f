// What the ends of a rating mean is part of its question's text, so that chat, voice and the report have it too.
// The builder bundles this file, so it imports nothing.

export interface Ends {
  low: string;
  high: string;
}

/** The labels in "(1 = poor, 5 = great)", "1 (poor) to 5 (great)" or "1 being poor and 5 being great". */
export function endsIn(text: string, min: number, max: number): Ends | undefined {
  const labelOf = (end: number): string => {
    const named = String.raw`(?<![\d.])${end}(?: ?\((\p{L}[^()]{0,59})\)|(?: ?=| being| means| is) ?(\p{L}[^()=?]{0,59}?)(?=[,;]? (?:(?:and|to|und|bis) )?\d+(?: ?=| being| means| is)|\)|[.?](?:\s|$)|, (?:how|what|wie) |$))`;
    return text.match(new RegExp(named, 'u'))?.slice(1).find(Boolean)?.trim() ?? '';
  };
  const ends = { low: labelOf(min), high: labelOf(max) };
  return ends.low || ends.high ? ends : undefined;
}

/** Takes the labels that `withEnds` wrote off a question. */
export function splitEnds(text: string, min: number, max: number): Ends & { question: string } {
  const written = String.raw`^(.*) \((?=\d+ = )(?:${min} = (.*?))?(?:(?:, |(?<=\())${max} = (.*))?\)$`;
  const [, question = text, low = '', high = ''] = text.match(new RegExp(written, 's')) ?? [];
  return { question, low, high };
}

export function withEnds(question: string, min: number, max: number, { low, high }: Ends): string {
  const labels = [low && `${min} = ${low}`, high && `${max} = ${high}`].filter(Boolean).join(', ');
  return labels ? `${question} (${labels})` : question;
}

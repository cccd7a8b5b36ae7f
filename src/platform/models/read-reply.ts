import type { z } from 'zod';

/** Drops a thinking block. Some chat templates open the block themselves, so that only its end is in the reply. */
function afterThinking(text: string): string {
  const end = /<\/(think|thinking|thought|reasoning)>|\[\/THINK\]/i.exec(text);
  if (end && !/^\s*(```\w*\s*)?\{/.test(text)) return text.slice(end.index + end[0].length);
  return /^\s*(<(think|thought|reasoning)|\[THINK)/i.test(text) ? '' : text;
}

/** The JSON in a reply that is still being written, without what comes before it. */
export function jsonSoFar(text: string): string {
  if (text.startsWith('{')) return text;
  const answer = afterThinking(text);
  return answer.includes('{') ? answer.slice(answer.indexOf('{')).replace(/\}\s*`{1,3}\s*$/, '}') : '';
}

/** Each outermost JSON object in a text that may also hold prose and code fences. */
function objectsIn(text: string): string[] {
  const objects: string[] = [];
  const opening = /\{\s*["}]/g;
  const token = /"(?:[^"\\]|\\.)*"|[{}]/gs;
  for (let start = opening.exec(text); start; start = opening.exec(text)) {
    token.lastIndex = start.index;
    let depth = 0;
    do {
      const found = token.exec(text)?.[0];
      if (!found) return objects;
      if (found === '{') depth++;
      if (found === '}') depth--;
    } while (depth > 0);
    objects.push(text.slice(start.index, token.lastIndex));
    opening.lastIndex = token.lastIndex;
  }
  return objects;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Even with native structured output, a choice may come back in another letter case. */
function matchCase(value: unknown, issues: z.core.$ZodIssue[]): unknown {
  type Fields = Record<PropertyKey, unknown> | undefined;
  for (const issue of issues) {
    const field = issue.path.at(-1);
    if (issue.code !== 'invalid_value' || field === undefined) continue;
    const parent = issue.path.slice(0, -1).reduce((node, key) => node?.[key] as Fields, value as Fields);
    const meant = issue.values.find((each) => String(each).toLowerCase() === String(parent?.[field]).toLowerCase());
    if (parent && meant !== undefined) parent[field] = meant;
  }
  return value;
}

/** The value in a model's reply, or else what is wrong with it, in words that do not quote the reply. */
export function readReply<S extends z.ZodType>(text: string, schema: S): { value: z.output<S> } | { wrong: string } {
  const whole = parsed(text);
  // A model that corrects itself gives its answer last.
  const candidates = whole === undefined ? objectsIn(afterThinking(text)).map(parsed).reverse() : [whole];
  let wrong: string | undefined;
  for (const candidate of candidates.filter((each) => each !== undefined)) {
    const first = schema.safeParse(candidate);
    const result = first.success ? first : schema.safeParse(matchCase(candidate, first.error.issues));
    if (result.success) return { value: result.data };
    wrong ??= result.error.issues
      .slice(0, 5)
      .map(
        (issue) =>
          `${issue.path.join('.') || 'the object'}: ${issue.code === 'unrecognized_keys' ? 'unknown fields' : issue.message}`,
      )
      .join('; ');
  }
  return { wrong: wrong ?? 'it held no valid JSON object' };
}

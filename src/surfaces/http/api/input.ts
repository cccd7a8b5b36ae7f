import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { EarshotError } from '../../../platform/errors.js';
import type { JsonSchema } from '../../../platform/operation/json-schema.js';
import { shorten } from '../../../platform/text.js';
import { parseJson, type WebContext } from '../web.js';
import type { Route } from './routes.js';
import { fieldsOfRoute } from './routes.js';

/** A query holds only text. What does not fit its type is left as text, for the schema to refuse by name. */
function typed(texts: string[], schema: JsonSchema | boolean | undefined): unknown {
  const [text = ''] = texts;
  if (typeof schema !== 'object') return text;
  if (schema.anyOf) return typed(texts, schema.anyOf[0]);
  if (schema.type === 'array') {
    const item = Array.isArray(schema.items) ? undefined : schema.items;
    return texts.flatMap((each) => each.split(',')).map((each) => typed([each], item));
  }
  if (schema.type === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
  if (schema.type === 'object') return parseJson(text);
  return (schema.type === 'number' || schema.type === 'integer') && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

const restMs = 25;

async function bodyOf(c: WebContext): Promise<Record<string, unknown>> {
  // Decoding, parsing and checking an upload each take a while, so live turns get their turn in between.
  const text = await c.req.text();
  const isLarge = text.length > 2 ** 20;
  if (isLarge) await sleep(restMs);
  const body = z.record(z.string(), z.unknown()).safeParse(text.trim() ? parseJson(text) : {});
  if (isLarge) await sleep(restMs);
  if (body.success) return body.data;
  throw new EarshotError('invalid_input', 'The request body must be a JSON object. Put its fields in { }.');
}

/**
 * Gathers the input from the query, the body and the path, and gives each field the operation's name for it.
 * The later place wins, and there is a warning for a value that it replaces.
 */
export async function readInput(
  c: WebContext,
  route: Route,
): Promise<{ input: Record<string, unknown>; warnings: string[] }> {
  const { properties = {} } = fieldsOfRoute(route);
  const typedAll = (texts: [string, string[] | undefined][]): [string, unknown][] =>
    texts.map(([name, each = []]) => [name, typed(each, properties[name])]);
  const query = typedAll(Object.entries(c.req.queries()));
  const body = Object.entries(await bodyOf(c));
  const path = typedAll(Object.entries(c.req.param()).map(([name, text]) => [name, [text]]));
  const fieldNames = new Map(Object.entries(route.names ?? {}).map(([field, name]) => [name, field]));
  const input = new Map<string, unknown>();
  const warnings: string[] = [];
  for (const [name, value] of [...query, ...body, ...path]) {
    const field = fieldNames.get(name) ?? name;
    if (input.has(field) && JSON.stringify(input.get(field)) !== JSON.stringify(value))
      warnings.push(
        `${JSON.stringify(shorten(field, 60))} was given twice. The path counts before the body, and the body before the query.`,
      );
    input.set(field, value);
  }
  return { input: Object.fromEntries(input), warnings };
}

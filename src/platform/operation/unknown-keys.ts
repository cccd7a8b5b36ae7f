import type { z } from 'zod';
import { shorten } from '../text.js';
import type { JsonSchema } from './json-schema.js';
import { jsonSchemaOf } from './json-schema.js';

const mostWarnings = 10;

const squashed = (name: string): string => name.replace(/[^a-z0-9]/gi, '').toLowerCase();

function* warningsIn(schema: JsonSchema | boolean | undefined, value: unknown, path: string): Generator<string> {
  if (typeof schema !== 'object' || typeof value !== 'object' || value === null) return;
  const kind = Array.isArray(value) ? 'array' : 'object';
  const { items, properties, additionalProperties } = schema.anyOf?.find(({ type }) => type === kind) ?? schema;
  if (Array.isArray(value)) {
    for (const item of value) yield* warningsIn(Array.isArray(items) ? undefined : items, item, path);
    return;
  }
  // A schema that says what to do with other keys either keeps them or refuses them by name.
  if (!properties || additionalProperties !== undefined) return;
  for (const [name, inner] of Object.entries(value)) {
    if (Object.hasOwn(properties, name)) yield* warningsIn(properties[name], inner, `${path}${name}.`);
    else if (inner !== undefined) {
      const meant = Object.keys(properties).find((known) => squashed(known) === squashed(name));
      const remedy = meant
        ? `Did you mean "${path}${meant}"?`
        : `Known here: ${Object.keys(properties).join(', ') || 'none'}.`;
      yield `${JSON.stringify(path + shorten(name, 60))} is not an option, and was ignored. ${remedy}`;
    }
  }
}

/** A warning for each key, at any depth, that parsing with the schema would drop. */
export function unknownKeys(schema: z.ZodObject, given: object): string[] {
  const warnings = new Set<string>();
  for (const warning of warningsIn(jsonSchemaOf(schema), given, '')) {
    if (warnings.size === mostWarnings) return [...warnings, 'More keys than these were ignored.'];
    warnings.add(warning);
  }
  return [...warnings];
}

import { z } from 'zod';

export interface JsonSchema {
  schema: Record<string, unknown>;
  /** OpenAI enforces a schema only if every field in it is required. */
  strict: boolean;
  /** For the system prompt, where a server does not show the schema to its model. */
  instruction: string;
}

const made = new WeakMap<z.ZodType, JsonSchema>();

export function jsonSchemaOf(source: z.ZodType): JsonSchema {
  const known = made.get(source);
  if (known) return known;
  let strict = true;
  const { $schema: _dialect, ...schema } = z.toJSONSchema(source, {
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema: node }) {
      // The bounds that zod gives every integer only spend tokens.
      if (node.minimum === Number.MIN_SAFE_INTEGER) delete node.minimum;
      if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
      if (node.type !== 'object') return;
      node.additionalProperties ??= false;
      if (node.additionalProperties || Object.keys(node.properties ?? {}).length > (node.required?.length ?? 0))
        strict = false;
    },
  });
  const instruction = `Reply with one JSON object and nothing else. It must fit this JSON Schema:\n${JSON.stringify(schema)}`;
  made.set(source, { schema, strict, instruction });
  return { schema, strict, instruction };
}

import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { z } from 'zod';
import { EarshotError } from '../errors.js';

export type Env = Record<string, string | undefined>;

/** The environment over the working folder's `.env`. A blank counts as unset, as does a bundle's unfilled option. */
export function readEnv(file = '.env'): Env {
  const saved: Env = existsSync(file) ? { ...parseEnv(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) } : {};
  return Object.fromEntries(
    Object.entries({ ...saved, ...process.env }).filter(
      ([, value]) => value?.trim() && !/^\$\{user_config\.\w+\}$/.test(value),
    ),
  );
}

export interface SettingsGroup<Shape extends z.ZodRawShape = z.ZodRawShape> {
  (env: Env): z.output<z.ZodObject<Shape>>;
  title: string;
  shape: Shape;
}

/** Add a new group to the list in all.ts. Describe each setting: `.env.example` and the docs are made from them. */
export function defineSettings<Shape extends z.ZodRawShape>(title: string, shape: Shape): SettingsGroup<Shape> {
  const schema = z.object(shape);
  const parsed = new WeakMap<Env, z.output<typeof schema>>();
  const read = (env: Env): z.output<typeof schema> => {
    const known = parsed.get(env);
    if (known) return known;
    const result = schema.safeParse(env);
    if (!result.success) {
      const faults = result.error.issues.map((issue) => `${String(issue.path[0])} is not valid (${issue.message})`);
      throw new EarshotError('misconfigured', `${faults.join('; ')}. Correct it in the environment or in .env.`);
    }
    parsed.set(env, result.data);
    return result.data;
  };
  return Object.assign(read, { title, shape });
}

export const httpUrl = z
  .url({ protocol: /^https?$/, error: 'expected an http:// or https:// address' })
  .transform((url) => url.replace(/\/+$/, ''));

export const wholeNumber = z.coerce.number({ error: 'expected a whole number' }).int().min(0);

export const commaList = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));

// Turns a field of an operation's input into a flag.
import { InvalidArgumentError, Option } from 'commander';
import type { JsonSchema } from '../../platform/operation/json-schema.js';

function pair(text: string, earlier: object = {}): object {
  const [, name, value] = text.match(/^([^=:]+)[=:](.*)$/s) ?? [];
  if (text && !name) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return name ? { ...earlier, [name.trim()]: value?.trim() } : earlier;
}

function number(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

export function integer(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const commaSeparated = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').flatMap((item) => item.trim() || []),
];

const placeholders: Record<string, string> = {
  boolean: '',
  array: ' <a,b>',
  object: ' <name=value>',
  integer: ' <number>',
  number: ' <number>',
};

export function flagFor(name: string, schema: JsonSchema, spelling?: string): Option {
  // A field that may be null lists its real type first.
  const field = { ...schema.anyOf?.[0], ...schema };
  const type = `${[field.type].flat()[0]}`;
  const flag = spelling ?? `--${name.replaceAll('_', '-')}${placeholders[type] ?? ' <value>'}`;
  const choices = typeof field.items === 'object' && 'enum' in field.items && `Any of ${field.items.enum?.join(', ')}`;
  const repeats = type === 'object' || (type === 'array' && !/,|\.\.\./.test(flag));
  const preset = ['string', 'number'].includes(typeof field.default) && `Default: ${field.default}`;
  const option = new Option(
    flag,
    [field.description, choices, repeats && 'Repeatable', preset].filter(Boolean).join('. '),
  );
  if (type === 'string' && field.enum) return option.choices(field.enum.map(String));
  if (type === 'array') return option.argParser(flag.includes(',') ? commaSeparated : repeated);
  if (type === 'object') return option.argParser(pair);
  if (type === 'integer') return option.argParser(integer);
  return type === 'number' ? option.argParser(number) : option;
}

/** The texts and numbers at a path such as `data.people[0].email`. A list with no index stands for all its items. */
export function valuesAt(body: unknown, path: string): string[] {
  const steps = path.replace(/^\$\./, '').match(/[^.[\]]+/g) ?? [];
  const step = (value: unknown, name: string): unknown[] => {
    if (typeof value !== 'object' || value === null) return [];
    if (name === '*') return Object.values(value);
    const holders: unknown[] = Array.isArray(value) && !/^\d+$/.test(name) ? value : [value];
    return holders.map((holder) => Object.getOwnPropertyDescriptor(holder ?? {}, name)?.value);
  };
  return steps
    .reduce((values, name) => values.flatMap((value) => step(value, name)), [body])
    .flat()
    .filter((value) => ['string', 'number', 'boolean'].includes(typeof value))
    .map(String);
}

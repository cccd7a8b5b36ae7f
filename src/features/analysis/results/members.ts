import type { Unit } from './schemas.js';

/** Each category's units, whether it is their main one or not. With `categories`, a parent also has its subcategories' units. */
export function membersOf<T extends Pick<Unit, 'category_ids'>>(
  units: T[],
  categories: { id: string; parent_id?: string | null }[] = [],
): Map<string, T[]> {
  const parents = new Map(categories.map(({ id, parent_id }) => [id, parent_id]));
  const members = new Map<string, T[]>();
  const add = (id: string, unit: T): void => {
    const own = members.getOrInsertComputed(id, () => []);
    if (own.at(-1) !== unit) own.push(unit);
  };
  for (const unit of units)
    for (const id of unit.category_ids) {
      add(id, unit);
      add(parents.get(id) ?? id, unit);
    }
  return members;
}

/** False for a unit whose words a viewer does not get. Leave it out of a list of quotes, but still count it. */
export const hasWords = ({ quote }: { quote: string }): boolean => quote !== '';

/** Consecutive items, up to a size and a number. An item that is larger by itself goes alone. */
export function bySize<T>(items: T[], sizeOf: (item: T) => number, mostSize: number, mostItems: number): T[][] {
  const batches: T[][] = [];
  let size = 0;
  for (const item of items) {
    const last = batches.at(-1);
    size += sizeOf(item);
    if (last && size <= mostSize && last.length < mostItems) last.push(item);
    else {
      batches.push([item]);
      size = sizeOf(item);
    }
  }
  return batches;
}

/** Picks at most this many items, evenly spread over the list. */
export function spread<T>(items: T[], most: number): T[] {
  return items.filter(
    (_item, at) => Math.floor((at * most) / items.length) !== Math.floor(((at - 1) * most) / items.length),
  );
}

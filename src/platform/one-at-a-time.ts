/** Makes a function that runs work once all earlier work with the same key has ended. */
export function oneAtATime(): <T>(key: string, work: () => Promise<T>) => Promise<T> {
  const latest = new Map<string, Promise<unknown>>();
  return (key, work) => {
    const mine: ReturnType<typeof work> = (latest.get(key)?.then(work, work) ?? work()).finally(() => {
      if (latest.get(key) === mine) latest.delete(key);
    });
    latest.set(key, mine);
    return mine;
  };
}

/** Runs work after all earlier work with the same key has ended. The work is told whether it had to wait. */
export type OneAtATime = <T>(key: string, work: (waited: boolean) => Promise<T>) => Promise<T>;

export function oneAtATime(): OneAtATime {
  const latest = new Map<string, Promise<unknown>>();
  return (key, work) => {
    const afterwards = (): ReturnType<typeof work> => work(true);
    const mine: ReturnType<typeof work> = (latest.get(key)?.then(afterwards, afterwards) ?? work(false)).finally(() => {
      if (latest.get(key) === mine) latest.delete(key);
    });
    latest.set(key, mine);
    return mine;
  };
}

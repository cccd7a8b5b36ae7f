/** Adds forwarded messages to what a person wrote. They are marked, since the words may be someone else's. */
export function withForwarded(own: string, forwarded: string[]): string {
  const marked = forwarded.filter((text) => text.trim()).map((text) => `[Forwarded] ${text}`);
  return [own, ...marked].filter(Boolean).join('\n\n');
}

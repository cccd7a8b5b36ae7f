/** The shell's settings for a model, which a throwaway store does not otherwise inherit. */
export function modelSettings(): Record<string, string | undefined> {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => /^(ANTHROPIC_|EARSHOT_(MODEL|ANALYSIS_MODEL|READING))/.test(name)),
  );
}

const admissions =
  /\bi (?:really |honestly )?(?:do not|don't|did not|didn't|cannot|can't|could not|couldn't) (?:know|recall|remember|say|tell|find|answer)|(?:\bno|(?:not|n't) have(?: any| an?)?) (?:relevant |direct )?(?:idea|memor|record|experience|information|notes)|\b(?:found|have|know) nothing|\bnothing in my (?:memory|notes|records)|\bnot sure\b|\bweiß (?:ich|es|das) nicht|\bich weiß nicht|\bkeine (?:ahnung|erinnerung|erfahrung|angaben)/i;

/** A short admission. A long answer that merely has "not sure" in it still makes claims. */
export function admitsNotKnowing(text: string): boolean {
  return text.length <= 300 && admissions.test(text.replaceAll('’', "'"));
}

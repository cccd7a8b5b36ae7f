/** Self-hosted servers keep OpenAI's model names, so only OpenAI's own hosts are affected. */
export const isOpenAi = (url: string): boolean => /(^|\.)api\.openai\.com$/.test(new URL(url).hostname);

const retirements = [
  {
    models: /^(whisper-1|gpt-4o-(mini-)?transcribe)/,
    day: '2027-02-26',
    remedy: 'Leave EARSHOT_STT_MODEL out, or set it to gpt-transcribe.',
  },
  {
    models: /^(tts-1|gpt-4o-mini-tts)/,
    day: '2027-01-06',
    remedy:
      'It names no successor for that endpoint. Point EARSHOT_TTS_URL at another server, or leave it out to use ElevenLabs or eSpeak NG.',
  },
];

/** What OpenAI has announced about this model, and what to do about it. */
export function retirementOf(url: string, model: string): { detail: string; fix: string } | undefined {
  const found = isOpenAi(url) ? retirements.find(({ models }) => models.test(model)) : undefined;
  return found && { detail: `OpenAI serves ${model} only until ${found.day}.`, fix: found.remedy };
}

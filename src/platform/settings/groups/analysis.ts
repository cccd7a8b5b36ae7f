import { z } from 'zod';
import { defineSettings, httpUrl, wholeNumber } from '../define.js';

export default defineSettings('Analysis', {
  EARSHOT_ANALYSIS_CONCURRENCY: wholeNumber
    .min(1)
    .default(12)
    .describe('Calls in flight for one analysis or question with a model.'),
  EARSHOT_ANALYSIS_BUDGET: wholeNumber
    .min(1)
    .default(5_000_000)
    .describe('The tokens at which an analysis with a model stops. The next run goes on from there.'),
  EARSHOT_EMBEDDINGS_URL: httpUrl
    .optional()
    .describe("Replaces the built-in encoder by an OpenAI-style endpoint, such as Ollama's http://127.0.0.1:11434/v1."),
  EARSHOT_EMBEDDINGS_MODEL: z.string().default('nomic-embed-text').describe('The model at that endpoint.'),
  EARSHOT_EMBEDDINGS_KEY: z.string().optional().describe('A bearer key for that endpoint, if it needs one.'),
});

import { commaList, defineSettings, wholeNumber } from '../define.js';

export default defineSettings('HTTP API', {
  EARSHOT_RATE_PER_KEY: wholeNumber.default(6000).describe('Requests a minute for each key. 0 turns the limit off.'),
  EARSHOT_RATE_PER_ADDRESS: wholeNumber
    .default(6000)
    .describe('Requests a minute from one address on public routes: enough for an office. 0 turns the limit off.'),
  EARSHOT_TRUSTED_PROXIES: wholeNumber.default(0).describe('How many proxies in front append to X-Forwarded-For.'),
  EARSHOT_CORS_ORIGINS: commaList.default([]).describe('Origins whose pages may call the API, separated by commas.'),
});

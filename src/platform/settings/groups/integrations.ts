import { isIP } from 'node:net';
import { z } from 'zod';
import { commaList, defineSettings, httpUrl, wholeNumber } from '../define.js';

function isRange(text: string): boolean {
  const [, address = '', bits = '0'] = text.match(/^([^/]+)(?:\/(\d+))?$/) ?? [];
  return isIP(address) > 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

export default defineSettings('Integrations', {
  EARSHOT_WEBHOOK_ALLOW: commaList
    .refine((ranges) => ranges.every(isRange), 'expected addresses or ranges, such as 127.0.0.1,10.2.0.0/16')
    .default([])
    .describe('Private addresses or ranges that webhooks and Workable callbacks may reach, also over plain HTTP.'),
  EARSHOT_OUTBOUND_TIMEOUT_MS: wholeNumber
    .min(50)
    .max(20_000)
    .default(15_000)
    .describe('How long a webhook receiver, Workable or a payout vendor has to answer.'),
  EARSHOT_PAYOUT_WORKSPACE: z
    .string()
    .default('default')
    .describe("The one workspace that may pay and look people up through the vendors' accounts below."),
  EARSHOT_PDF_FONT: z.string().optional().describe('A TTF or OTF file for PDF reports. Default: DejaVu Sans.'),
  GIGWAGE_API_URL: httpUrl
    .optional()
    .describe('https://sandbox.gigwage.com/api/v1 or https://www.gigwage.com/api/v1. No default, since money moves.'),
  GIGWAGE_API_KEY: z.string().optional().describe('The key of a Gig Wage key pair.'),
  GIGWAGE_API_SECRET: z.string().optional().describe('Its secret, which also verifies payment webhooks.'),
  DEEL_API_URL: httpUrl
    .optional()
    .describe('https://api.letsdeel.com/rest/v2, or the sandbox. No default, since money moves.'),
  DEEL_API_TOKEN: z
    .string()
    .optional()
    .describe('A Deel token that may read and write time tracking, and read contracts for triggers.'),
  GONOS_API_URL: httpUrl.optional().describe('https://api.gonos.co/api/v1, where triggers look a candidate up.'),
  GONOS_API_KEY: z.string().optional().describe('A Gonos key that may read checks and candidates.'),
  INSTAVIEW_API_URL: httpUrl.optional().describe('https://api.instaview.sk, where triggers look a candidate up.'),
  INSTAVIEW_API_KEY: z.string().optional().describe('An InstaView key that may read candidates.'),
});

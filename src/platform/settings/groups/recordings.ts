import { z } from 'zod';
import { defineSettings, httpUrl } from '../define.js';

export default defineSettings('Recordings', {
  EARSHOT_S3_URL: httpUrl
    .optional()
    .describe('An S3-compatible bucket, such as https://s3.example.com/bucket. Default: the data folder.'),
  EARSHOT_S3_REGION: z.string().trim().default('us-east-1').describe("The bucket's region."),
  EARSHOT_S3_ACCESS_KEY: z.string().trim().optional().describe('The id of a key that may put, get and delete objects.'),
  EARSHOT_S3_SECRET_KEY: z.string().trim().optional().describe("That key's secret."),
});

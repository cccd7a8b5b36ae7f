// The worker thread that runs the encoder for `likenessOf`.
import { parentPort } from 'node:worker_threads';
import { likenessHere } from './classifier.js';

parentPort?.on('message', async ({ id, texts }: { id: number; texts: string[] }) => {
  parentPort?.postMessage({ id, likeness: await likenessHere(texts) });
});

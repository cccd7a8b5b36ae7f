import { explain } from '../../../platform/errors.js';
import { encodeAt, endpointOf } from '../../../platform/models/encoder.js';
import type { Check } from '../diagnosis.js';

const check: Check = async (app) => {
  const subject = 'Embeddings';
  const endpoint = endpointOf(app.env);
  if (!endpoint) return [{ subject, state: 'ok', detail: 'The local coder uses the built-in English encoder.' }];
  try {
    const [vector] = await encodeAt(endpoint, 15_000)(['A test sentence.']);
    return [{ subject, state: 'ok', detail: `${endpoint.model} answers with ${vector?.length} dimensions.` }];
  } catch (error) {
    const [detail = '', fix] = explain(error).message.split(/(?<=\.) /);
    return [{ subject, state: 'fault', detail, fix }];
  }
};

export default check;

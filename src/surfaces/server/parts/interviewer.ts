import { scoreOnEnding } from '../../../features/interviews/quality/scorecard.js';
import type { Part } from '../part.js';

export default { name: 'interviewer', listeners: [scoreOnEnding] } satisfies Part;

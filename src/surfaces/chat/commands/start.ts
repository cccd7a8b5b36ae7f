import { beginInterview, studyToJoin } from '../threads/begin.js';
import { inLine } from '../threads/in-order.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Take part in a study, or go on with it',
  audience: 'participant',
  options: [studyOption],
  async run(app, caller, { option }) {
    const study = await studyToJoin(app, caller, option('study'));
    return (await inLine(app, { place: caller.user }, () => beginInterview(app, caller, study))).pointer;
  },
} satisfies ChatCommand;

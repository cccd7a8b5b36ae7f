import { studyToJoin } from '../threads/begin.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Take part in a study by voice, in the voice channel that you are in',
  audience: 'participant',
  only: 'discord',
  options: [studyOption],
  async run(app, caller, { option }) {
    return caller.requestCall?.(await studyToJoin(app, caller, option('study')));
  },
} satisfies ChatCommand;

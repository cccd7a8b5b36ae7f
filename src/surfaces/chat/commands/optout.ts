import type { ChatCommand } from './command.js';
import { opting } from './opting.js';

export default {
  summary: 'Get no more invitations or reminders',
  audience: 'participant',
  options: [],
  run: (app, caller) => opting(app, caller, true),
} satisfies ChatCommand;

import type { ChatCommand } from './command.js';
import { opting } from './opting.js';

export default {
  summary: 'Allow invitations again',
  audience: 'participant',
  options: [],
  run: (app, caller) => opting(app, caller, false),
} satisfies ChatCommand;

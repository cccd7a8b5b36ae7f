import type { Owned } from './core.js';

declare module './core.js' {
  interface Tables {
    /** The audio of one answer. With no message, it is a file that is yet to be deleted. */
    recordings: Owned & { message_id: string | null; type: string; store: 'folder' | 'bucket' };
  }
}

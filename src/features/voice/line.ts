import type { ErrorCode } from '../../platform/errors.js';
import type { Pcm } from '../../platform/models/speech/audio.js';
import type { Reply } from '../interviews/reply.js';

export type CallEvent =
  /** The participant's words so far. The final text is stored, and an empty one means that nothing was. */
  | { type: 'transcript'; text: string; final: boolean }
  | { type: 'interviewer_start' }
  | { type: 'interviewer_text'; text: string }
  /** After an interruption, audio that has not been played yet must be dropped. */
  | { type: 'interviewer_end'; interrupted: boolean }
  | { type: 'interview_status'; status: 'active' | 'completing' | 'completed' | 'paused'; reply: Reply }
  | { type: 'error'; code: ErrorCode; message: string };

/** All that a call needs of a platform. */
export interface Line {
  /** Queues the interviewer's audio, at `speakingRate`. It comes faster than it is played. */
  play(audio: Pcm): void;
  show(event: CallEvent): void;
  /** Runs before an answer is stored, and throws if whoever is on the line may no longer answer. */
  confirm?(): Promise<unknown>;
}

import type { Pcm } from '../../../platform/models/speech/audio.js';
import { hearingRate } from '../../../platform/models/speech/speech.js';

/** A call keeps time by the frames that it hears, and has no clock of its own. */
export const frameMs = 20;
export const frameSamples = (hearingRate * frameMs) / 1000;

export interface Frame {
  audio: Pcm;
  /** Root mean square, of 32,768. */
  level: number;
  voiced: boolean;
}

/** About -44 dBFS. */
const quietestVoice = 200;
/** Speech has a gap within any three seconds, so the quietest frame in that time is the background noise. */
const roomFrames = 3000 / frameMs;

/** Tells voice from silence and steady noise by loudness. */
export function voiceDetector(): (audio: Pcm) => Frame {
  const levels: number[] = [];
  let wasLoud = false;
  return (audio) => {
    const level = Math.sqrt(audio.reduce((sum, sample) => sum + sample * sample, 0) / audio.length);
    if (levels.push(level) > roomFrames) levels.shift();
    const loud = level > Math.max(quietestVoice, 3 * Math.min(...levels));
    // One loud frame is a click.
    const voiced = loud && wasLoud;
    wasLoud = loud;
    return { audio, level, voiced };
  };
}

/** Words begin softly, so an answer includes this much from before the voice was noticed. */
const leadFrames = 300 / frameMs;
const longestGapMs = 200;
const mostFrames = 30_000 / frameMs;

/** A voice that has begun but does not count as an answer yet. Its audio is held, so that no first word is lost. */
export class Onset {
  frames: Frame[] = [];
  voicedMs = 0;
  /** It began while the interviewer could be heard. */
  overlaps = false;
  private gapMs = 0;

  add(frame: Frame, interviewerAudible: boolean): void {
    this.gapMs = frame.voiced ? 0 : this.gapMs + frameMs;
    if (this.gapMs > longestGapMs) this.voicedMs = 0;
    if (this.voicedMs === 0) this.overlaps = interviewerAudible;
    if (frame.voiced) this.voicedMs += frameMs;
    this.frames.push(frame);
    this.frames.splice(0, this.frames.length - (this.voicedMs > 0 ? mostFrames : leadFrames));
  }
}

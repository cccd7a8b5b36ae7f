import { type Pcm, toWav } from '../../../platform/models/speech/audio.js';
import { hearingRate, type Listening, type Recognizer } from '../../../platform/models/speech/speech.js';
import { type Frame, frameMs, type Onset } from './activity.js';

/** A shorter silence is a breath. After this long, the words are fetched from the recognizer while the silence goes on. */
const pauseMs = 200;
const tailMs = 400;

export interface Recognized {
  text: string;
  /** Recognition failed; `text` is the last caption, and may lack the end. */
  fault?: unknown;
}

/** One answer, from the first sound to the end of the turn. */
export class SpokenAnswer {
  readonly levels: number[] = [];
  readonly overlaps: boolean;
  silenceMs = 0;
  /** Everything said, once it is known. It is unset again when the person goes on. */
  recognized?: Recognized;
  private readonly frames: Pcm[] = [];
  private readonly listening: Listening;
  private recognizing?: Promise<Recognized>;
  private caption = '';
  private closed = false;

  constructor(
    private readonly recognizer: Recognizer,
    private readonly language: string,
    onset: Onset,
    onCaption: (text: string) => void,
  ) {
    this.overlaps = onset.overlaps;
    this.listening = recognizer.listen(language, (text) => {
      if (this.closed || !text || text === this.caption) return;
      this.caption = text;
      onCaption(text);
    });
    for (const frame of onset.frames) this.take(frame);
  }

  get ms(): number {
    return this.frames.length * frameMs;
  }

  /** Without the closing silence. */
  get audio(): Pcm[] {
    return this.frames.slice(0, this.frames.length - Math.max(this.silenceMs - tailMs, 0) / frameMs);
  }

  add(frame: Frame): void {
    this.take(frame);
    if (this.silenceMs >= pauseMs) void this.words();
  }

  words(): Promise<Recognized> {
    if (this.recognizing) return this.recognizing;
    const asked = this.recognize().then((recognized) => {
      if (this.recognizing === asked) this.recognized = recognized;
      return recognized;
    });
    this.recognizing = asked;
    return asked;
  }

  close(): void {
    this.closed = true;
    this.listening.close();
  }

  private take({ audio, level, voiced }: Frame): void {
    this.frames.push(audio);
    this.listening.write(audio);
    this.silenceMs = voiced ? 0 : this.silenceMs + frameMs;
    if (!voiced) return;
    this.levels.push(level);
    this.recognizing = undefined;
    this.recognized = undefined;
  }

  private async recognize(): Promise<Recognized> {
    // The audio is still here, so a stream that broke off loses nothing unless the file is refused too.
    const asFile = (): Promise<string> =>
      this.recognizer.transcribe(
        toWav(this.audio, hearingRate),
        'audio/wav',
        this.language,
        AbortSignal.timeout(20_000),
      );
    try {
      return { text: await this.listening.settle().catch(() => (this.closed ? '' : asFile())) };
    } catch (fault) {
      return { text: this.caption, fault };
    }
  }
}

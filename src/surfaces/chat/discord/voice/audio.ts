import { Readable } from 'node:stream';
import {
  AudioPlayerStatus,
  createAudioPlayer,
  createAudioResource,
  entersState,
  StreamType,
  type VoiceConnection,
} from '@discordjs/voice';
import { Decoder, Encoder } from '@evan/opus';
import { frameMs } from '../../../../features/voice/listening/activity.js';
import { framer, type Pcm, pcmOf } from '../../../../platform/models/speech/audio.js';
import { resampler } from '../../../../platform/models/speech/resample.js';
import { hearingRate, speakingRate } from '../../../../platform/models/speech/speech.js';

const discordRate = 48_000;
const rtpHeaderBytes = 12;

/** Drops packets too short for a header, which the library would read unchecked and crash on. Call it before connecting. */
export function dropShortPackets({ receiver }: VoiceConnection): void {
  const receive = receiver.onUdpMessage;
  receiver.onUdpMessage = (packet) => {
    if (packet.length > rtpHeaderBytes) receive(packet);
  };
}

/** Hears one person until the returned function is called. Nobody else's packets are even decrypted. */
export function listenTo({ receiver }: VoiceConnection, userId: string, hear: (audio: Pcm) => void): () => void {
  const decoder = new Decoder({ channels: 1, sample_rate: hearingRate });
  let stopped = false;
  function decode(packet: Buffer): Pcm | undefined {
    // Until DAVE is ready its frames, which end in this mark, are passed on still encrypted.
    if (packet.length === 0 || (packet.at(-1) === 0xfa && packet.at(-2) === 0xfa)) return undefined;
    try {
      return pcmOf(decoder.decode(packet));
    } catch {
      return undefined;
    }
  }
  function subscribe(): void {
    if (stopped) return;
    const packets = receiver.subscribe(userId);
    packets.on('data', (packet: Buffer) => {
      const audio = decode(packet);
      if (audio) hear(audio);
    });
    // One packet that cannot be decrypted destroys the stream.
    packets.on('error', () => {}).once('close', subscribe);
  }
  subscribe();
  return () => {
    stopped = true;
    receiver.subscriptions.get(userId)?.destroy();
  };
}

export interface Loudspeaker {
  play(audio: Pcm): void;
  hush(): void;
  /** Lets the last words finish, and stops. */
  close(): Promise<void>;
}

/** Frames are converted only as the player asks for them, which spreads the work and leaves little to drop at a barge-in. */
export function loudspeakerOn(connection: VoiceConnection): Loudspeaker {
  const encoder = new Encoder({ channels: 2, sample_rate: discordRate, application: 'voip' });
  // All calls share one thread, and speech gains little from the encoder's highest effort.
  encoder.complexity = 5;
  const convert = resampler(speakingRate, discordRate);
  const framesIn = framer((speakingRate * frameMs) / 1000);
  const wideFramesIn = framer((discordRate * frameMs) / 1000);
  const player = createAudioPlayer().on('error', () => {});
  connection.subscribe(player);
  let queue: Pcm[] = [];
  let packets: Readable | undefined;

  function supply(): void {
    for (let frame = queue.shift(); frame; frame = queue.shift()) {
      const [mono] = wideFramesIn(convert(frame));
      if (!mono) continue;
      const stereo = new Int16Array(mono.length * 2).map((_zero, index) => mono[index >> 1] as number);
      packets?.push(Buffer.from(encoder.encode(stereo)));
      return;
    }
  }

  return {
    play(audio) {
      const starved = queue.length === 0;
      queue.push(...framesIn(audio));
      if (queue.length === 0) return;
      // After five frames without audio, the player has sent the silence that Discord wants at a break, and has stopped.
      if (player.state.status === AudioPlayerStatus.Idle) {
        packets = new Readable({ objectMode: true, highWaterMark: 2, read: supply });
        player.play(createAudioResource(packets, { inputType: StreamType.Opus, silencePaddingFrames: 0 }));
      } else if (starved) supply();
    },
    hush() {
      queue = [];
    },
    async close() {
      await entersState(player, AudioPlayerStatus.Idle, 2000).catch(() => {});
      player.stop(true);
    },
  };
}

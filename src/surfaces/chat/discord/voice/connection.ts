import { entersState, joinVoiceChannel, VoiceConnectionStatus } from '@discordjs/voice';
import { Events, type VoiceBasedChannel, type VoiceState } from 'discord.js';
import type { Outcome } from '../../../../features/voice/call.js';
import type { CallEvent } from '../../../../features/voice/line.js';
import { fillingSilence } from '../../../../features/voice/listening/silence.js';
import { startCall } from '../../../../features/voice/start-call.js';
import type { App } from '../../../../platform/app/app.js';
import { dropShortPackets, listenTo, loudspeakerOn } from './audio.js';

const { Ready, Destroyed } = VoiceConnectionStatus;
const connectMs = 15_000;
/** The library mends a broken connection by itself, if it can within this time. */
const reconnectMs = 5000;

export interface Meeting {
  interviewId: string;
  channel: VoiceBasedChannel;
  user: string;
  show(event: CallEvent): void;
  stop: AbortSignal;
}

/** Joins the channel, holds the call until it or the person's presence ends, and leaves. */
export async function holdCall(app: App, { interviewId, channel, user, show, stop }: Meeting): Promise<Outcome> {
  const { guild, client } = channel;
  const connection = joinVoiceChannel({
    channelId: channel.id,
    guildId: guild.id,
    adapterCreator: guild.voiceAdapterCreator,
    selfDeaf: false,
  });
  dropShortPackets(connection);
  connection.on('error', (err) => app.log.warn({ err, interview: interviewId }, 'a voice connection failed'));
  const cleanUps: (() => unknown)[] = [() => connection.state.status === Destroyed || connection.destroy()];
  try {
    await entersState(connection, Ready, connectMs);
    const speaker = loudspeakerOn(connection);
    cleanUps.push(speaker.close);
    const call = await startCall(app, interviewId, {
      play: speaker.play,
      show(event) {
        if (event.type === 'interviewer_end' && event.interrupted) speaker.hush();
        show(event);
      },
    });
    const hangUp = (): void => {
      speaker.hush();
      void call.hangUp();
    };
    const input = fillingSilence((audio) => call.hear(audio));
    cleanUps.push(input.stop, listenTo(connection, user, input.hear));

    // A bot that is moved must not go on asking its questions in front of other people.
    const isThere = (id: string): boolean => guild.voiceStates.cache.get(id)?.channelId === channel.id;
    const checkPresence = (): void => void ((isThere(user) && isThere(client.user.id)) || hangUp());
    const onVoiceState = (_before: VoiceState, now: VoiceState): void => void (now.guild === guild && checkPresence());
    client.on(Events.VoiceStateUpdate, onVoiceState);
    stop.addEventListener('abort', hangUp);
    cleanUps.push(
      () => client.off(Events.VoiceStateUpdate, onVoiceState),
      () => stop.removeEventListener('abort', hangUp),
    );
    connection.on('stateChange', (before, now) => {
      if (now.status === Destroyed) hangUp();
      else if (before.status === Ready) entersState(connection, Ready, reconnectMs).catch(hangUp);
    });
    if (stop.aborted) hangUp();
    checkPresence();
    return await call.ended;
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

/**
 * @typedef {{ type: string, text?: string, final?: boolean, interrupted?: boolean, code?: string, message?: string,
 *   reply?: { status: string, finished: boolean, message: string } }} CallEvent
 */

/** Playback begins this much later, so that a late packet leaves no gap. */
const leadSeconds = 0.06;

/**
 * Plays blocks of samples back to back.
 * @param {AudioContext} context
 */
function loudspeaker(context) {
  /** @type {Set<AudioBufferSourceNode>} */
  const queued = new Set();
  let endsAt = 0;
  return {
    /** @param {Int16Array} samples @param {number} rate */
    play(samples, rate) {
      if (samples.length === 0) return;
      const buffer = new AudioBuffer({ length: samples.length, sampleRate: rate });
      buffer.copyToChannel(
        Float32Array.from(samples, (sample) => sample / 32768),
        0,
      );
      const source = new AudioBufferSourceNode(context, { buffer });
      source.onended = () => queued.delete(source);
      source.connect(context.destination);
      if (endsAt < context.currentTime) endsAt = context.currentTime + leadSeconds;
      source.start(endsAt);
      endsAt += buffer.duration;
      queued.add(source);
    },
    hush() {
      for (const source of queued) source.stop();
      endsAt = 0;
    },
    secondsLeft: () => Math.max(endsAt - context.currentTime, 0),
  };
}

/**
 * The microphone as a node, at 16 kHz where the browser can convert it and else at the device's own rate.
 * @param {MediaStream} stream
 */
function microphoneIn(stream) {
  const context = new AudioContext({ sampleRate: 16000 });
  try {
    return context.createMediaStreamSource(stream);
  } catch {
    context.close();
    return new AudioContext().createMediaStreamSource(stream);
  }
}

/**
 * Opens the microphone and the socket. It rejects if the microphone is refused; the last event is `closed`.
 * @param {string} token
 * @param {(event: CallEvent) => void} onEvent
 * @returns {Promise<() => void>} Hangs up.
 */
export async function call(token, onEvent) {
  const stream = await navigator.mediaDevices.getUserMedia({
    audio: { channelCount: 1, echoCancellation: true, noiseSuppression: true, autoGainControl: true },
  });
  const microphone = microphoneIn(stream);
  const input = /** @type {AudioContext} */ (microphone.context);
  const release = () => {
    for (const track of stream.getTracks()) track.stop();
    input.close();
  };
  await input.audioWorklet.addModule(new URL('microphone.js', import.meta.url)).catch((error) => {
    release();
    throw error;
  });
  const blocks = new AudioWorkletNode(input, 'microphone', { channelCount: 1, channelCountMode: 'explicit' });
  microphone.connect(blocks).connect(input.destination);

  // Play at the rate of the interviewer's audio. Blocks that are converted one by one click where they meet.
  const rate = 24000;
  const output = new AudioContext({ sampleRate: rate });
  const speaker = loudspeaker(output);
  const socket = new WebSocket(new URL('../../voice', import.meta.url).href.replace(/^http/, 'ws'));
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => socket.send(JSON.stringify({ type: 'auth', token, sample_rate: input.sampleRate }));
  socket.onmessage = ({ data }) => {
    if (data instanceof ArrayBuffer) return speaker.play(new Int16Array(data), rate);
    const event = JSON.parse(data);
    if (event.type === 'ready') {
      blocks.port.onmessage = (block) => socket.readyState === WebSocket.OPEN && socket.send(block.data);
    }
    if (event.interrupted) speaker.hush();
    onEvent(event);
  };
  socket.onclose = () => {
    release();
    setTimeout(() => output.close(), (speaker.secondsLeft() + leadSeconds) * 1000);
    onEvent({ type: 'closed' });
  };
  // The track ends when the microphone is unplugged.
  for (const track of stream.getTracks()) track.onended = () => socket.close();
  return () => {
    for (const track of stream.getTracks()) track.stop();
    speaker.hush();
    socket.close();
  };
}

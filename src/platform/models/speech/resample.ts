import { joinPcm, type Pcm } from './audio.js';

/** Zero crossings of the filter on each side: more cut sharper and cost more. */
const crossings = 12;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A Blackman-windowed sinc for an output sample that lies `offset` past an input sample. */
function kernel(offset: number, reach: number, cutoff: number): Float32Array {
  const taps = Float32Array.from({ length: 2 * reach }, (_none, tap) => {
    const x = Math.PI * (tap - reach + 1 - offset);
    const window = 0.42 + 0.5 * Math.cos(x / reach) + 0.08 * Math.cos((2 * x) / reach);
    return window * (x === 0 ? 1 : Math.sin(x * cutoff) / (x * cutoff));
  });
  const gain = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / gain);
}

/** Converts a stream to another sample rate. It holds back about a millisecond, which the filter needs. */
export function resampler(from: number, to: number): (audio: Pcm) => Pcm {
  if (from === to) return (audio) => audio;
  const phases = to / gcd(from, to);
  const step = from / gcd(from, to);
  // Below half of the lower rate, or high tones would fold back as noise.
  const cutoff = 0.92 * Math.min(1, to / from);
  const reach = Math.ceil(crossings / cutoff);
  const kernels = Array.from({ length: phases }, (_none, phase) => kernel(phase / phases, reach, cutoff));
  let held: Pcm = new Int16Array(reach - 1);
  let position = 0;
  return (audio) => {
    const input = joinPcm([held, audio]);
    const count = Math.max(Math.ceil(((input.length - 2 * reach + 1) * phases - position) / step), 0);
    const output = new Int16Array(count);
    for (let index = 0; index < count; index++, position += step) {
      const first = Math.floor(position / phases);
      const taps = kernels[position % phases] as Float32Array;
      let sum = 0;
      for (let tap = 0; tap < taps.length; tap++) sum += (taps[tap] as number) * (input[first + tap] as number);
      output[index] = Math.max(-32_768, Math.min(32_767, Math.round(sum)));
    }
    held = input.subarray(Math.floor(position / phases));
    position %= phases;
    return output;
  };
}

import { setTimeout as sleep } from 'node:timers/promises';
import { workspaceOfTeam } from '../../../src/features/access/teams.js';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { frameSamples, voiceDetector } from '../../../src/features/voice/listening/activity.js';
import { completeness, hasFinished } from '../../../src/features/voice/listening/turn-taking.js';
import { openApp } from '../../../src/platform/app/app.js';
import { textsFor } from '../../../src/platform/language/texts/index.js';
import { framer, joinPcm, toWav } from '../../../src/platform/models/speech/audio.js';
import { recognizerOf } from '../../../src/platform/models/speech/recognizer.js';
import { synthesizerOf } from '../../../src/platform/models/speech/synthesizer.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { claudeInterviewer } from '../../fakes/claude-interviewer.js';
import { fakeDiscordWithVoice, opusOf } from '../../fakes/discord-voice.js';
import { fakeDeepgram, fakeElevenLabs } from '../../fakes/speech.js';
import { bin } from '../../support/cli.js';
import { percentile, rounded, startNode, throwawayStore, until } from '../../support/rig.js';
import { collect, knowing, silence, speech } from '../../support/speech.js';
import { addStudy, interviewWith } from '../../support/study.js';
import type { Suite } from '../../support/suites.js';

const delays = { recognition: 500, model: 1500, synthesis: 1000 };
const answer = 'The first week went really well for me.';
const questions = ['first week', 'second week', 'team', 'manager', 'training', 'equipment', 'office'].map((topic) => ({
  text: `How would you describe your ${topic} here?`,
  depth: 0,
}));
const turns = 5;
const calls = 10;
const median = (values: number[]) => Math.round(percentile(values, 0.5));

async function need(what: string, condition: () => unknown) {
  if (!(await until(condition, 60_000))) throw new Error(`The voice benchmark gave up waiting for ${what}.`);
}

async function rig() {
  const store = await throwawayStore();
  const script = claudeInterviewer({ delayMs: delays.model });
  const model = { leads: true };
  const claude = await fakeAnthropic((asked) => {
    const scripted = script(asked);
    const json = scripted.json as { message: string };
    return model.leads ? scripted : { ...scripted, json: { ...json, message: json.message.replace(/^.*?\. /, '') } };
  });
  const hear = knowing([answer]);
  const damaged = 'This answer did not arrive as it was sent.';
  const deepgram = await fakeDeepgram((audio) => hear(audio) || damaged, { delayMs: delays.recognition });
  const eleven = await fakeElevenLabs((text) => speech(text, 24_000), { delayMs: delays.synthesis });
  const voice = await fakeDiscordWithVoice(store.app.home);
  const fakes = [claude, deepgram, eleven, voice];
  const env = Object.assign({}, store.env, ...fakes.map((fake) => fake.env));
  const server = startNode([bin, 'serve', '--port', '0'], env);
  await need('Discord', () => voice.discord.state.commands.length > 0);
  async function close() {
    await server.end();
    for (const fake of fakes) fake.close();
    await store.remove();
  }
  return { ...store, env, model, deepgram, voice, close };
}
type Rig = Awaited<ReturnType<typeof rig>>;

/** Someone in a server of their own, in a call with the built program over UDP. */
async function caller({ app, actor, voice }: Rig) {
  const { discord } = voice;
  const guild = discord.addGuild('Fictional');
  const workspaceId = await workspaceOfTeam(app, { platform: 'discord', team: guild.id });
  const { slug } = await addStudy(app, { ...actor, workspaceId }, { questions, welcome: 'Hello.' });
  const user = discord.addPerson({ name: 'Robin' }, guild.id);
  voice.move(user, guild.voice, guild.id);
  await discord.command(user, 'voice', { study: slug }, guild.general);
  const asking = () => discord.seenBy(user).find(({ controls }) => controls.length > 0);
  await need('the consent text', asking);
  await discord.click(user, asking(), textsFor('en').buttons.consent);
  await need('the bot to join', () => voice.connection(guild.id)?.packets.length);
  await voice.announce(user, guild.id);
  const { packets } = voice.connection(guild.id);
  const botQuiet = () => need('the bot to finish', () => performance.now() - packets.at(-1).at > 1200);
  const frames = opusOf(speech(answer, 48_000));
  const spokenMs = speech(answer).length / 16;

  /** Answers in real time, and gives the time at which it began. */
  async function speak() {
    const began = performance.now();
    for (const [index, frame] of frames.entries()) {
      await sleep(Math.max(began + (index + 1) * 20 - performance.now(), 0));
      voice.send(user, [frame], guild.id);
    }
    return began;
  }
  async function answerAndHear(frameCount: number) {
    await botQuiet();
    const from = packets.length;
    const began = await speak();
    const first = () => packets.findIndex(({ silent }, index) => index >= from && !silent);
    await need('a reply', () => first() >= 0 && packets.length >= first() + frameCount);
    return { first: first(), waitMs: packets[first()].at - began - spokenMs };
  }
  const lastSound = () => packets.findLastIndex(({ silent }) => !silent);
  return {
    async turn() {
      const { first, waitMs } = await answerAndHear(1);
      await botQuiet();
      return { waitMs, reply: packets.slice(first, lastSound() + 1) };
    },
    /** Talks over a reply once its echo grace is over, and gives the time until it is quiet. */
    async interrupt() {
      await answerAndHear(70);
      const began = await speak();
      return Math.round(packets[lastSound()].at - began);
    },
    leave: () => voice.move(user, null, guild.id),
  };
}

async function converse(given: Rig, count: number) {
  const person = await caller(given);
  const taken = [];
  while (taken.length < count) taken.push(await person.turn());
  person.leave();
  return taken;
}

/** The same closing silence and the same providers, each stage waiting for all of the one before. No transport. */
async function serial({ env, actor }: Rig) {
  const app = await openApp(env);
  const { slug } = await addStudy(app, actor, { questions, title: 'Serial' });
  const { interview_id: interviewId } = await interviewWith(app, actor, slug, 'Sam', []);
  const heard = framer(frameSamples)(joinPcm([silence(100), speech(answer)])).map(voiceDetector());
  const levels = heard.filter(({ voiced }) => voiced).map(({ level }) => level);
  const pause = {
    levels,
    completeness: completeness(answer, textsFor('en').voice),
    closedQuestion: false,
    answerMs: 0,
  };
  let silenceMs = 0;
  while (!hasFinished({ ...pause, silenceMs }, 'balanced')) silenceMs += 20;
  const times = [];
  while (times.length < turns) {
    const began = performance.now();
    await sleep(silenceMs);
    const text = await (await recognizerOf(app)).transcribe(toWav([speech(answer)], 16_000), 'audio/wav', 'en');
    const { message } = await answerInterview(app, actor, { interviewId, channel: 'test', text }, { spoken: true });
    await collect(synthesizerOf(app).speak(message, { language: 'en' }));
    times.push(performance.now() - began);
  }
  await app.close();
  return { ms: median(times), silenceMs };
}

/** Each frame of a reply: whether it was lost or replaced by silence, and how long after its time it came. */
function framesOf({ reply }: Awaited<ReturnType<typeof converse>>[number]) {
  return reply.map(({ at, sequence, silent }, index) => ({
    missed: silent || (index > 0 && sequence !== (reply[index - 1].sequence + 1) % 2 ** 16),
    lateMs: at - reply[0].at - index * 20,
  }));
}

/** From the end of speech to the first packet of the reply, through Discord's voice protocol. */
export default {
  async run() {
    const given = await rig();
    try {
      const waitsOf = (taken: { waitMs: number }[]) => median(taken.map(({ waitMs }) => waitMs));
      const pipelined = waitsOf(await converse(given, turns));
      const { ms, silenceMs } = await serial(given);
      const together = (await Promise.all(Array.from({ length: calls }, () => converse(given, 2)))).flat();
      // The fake knows the answer only if none of its frames is missing.
      const exact = await given.app.db.selectFrom('messages').select('id').where('text', '=', answer).execute();
      const frames = together.flatMap(framesOf);
      const impatient = await caller(given);
      const bargeInMs = await impatient.interrupt();
      impatient.leave();
      given.model.leads = false;
      const bare = waitsOf(await converse(given, 3));
      return {
        pipelined_ms: pipelined,
        serial_ms: ms,
        ratio: rounded(pipelined / ms),
        closing_silence_ms: silenceMs,
        bare_question_ms: bare,
        bare_question_ratio: rounded(bare / ms),
        barge_in_ms: bargeInMs,
        ten_calls: {
          pipelined_ms: waitsOf(together),
          frames: frames.length,
          missed_frames: frames.filter(({ missed }) => missed).length,
          // More than a usual jitter buffer hides.
          late_frames: frames.filter(({ lateMs }) => lateMs > 60).length,
          latest_ms: Math.round(Math.max(...frames.map(({ lateMs }) => lateMs))),
          answers_misheard: 2 * turns + together.length - exact.length,
        },
      };
    } finally {
      await given.close();
    }
  },
  aims: ({ ratio, pipelined_ms, barge_in_ms, ten_calls }) => ({
    'a reply that opens with a short sentence in at most half the serial time, and under 2 s':
      ratio <= 0.5 && pipelined_ms < 2000,
    'silent within 300 ms of detecting an interruption, which takes 300 ms': barge_in_ms <= 600,
    'no frame missed in ten calls at once': ten_calls.missed_frames === 0,
  }),
} satisfies Suite;

import { randomBytes } from 'node:crypto';
import { expect, it, onTestFinished } from 'vitest';
import { textsFor } from '../../../src/platform/language/texts/index.js';
import { joinPcm } from '../../../src/platform/models/speech/audio.js';
import type { Env } from '../../../src/platform/settings/define.js';
import { fakeDiscordWithVoice, opusOf } from '../../fakes/discord-voice.js';
import { fakeDeepgram, fakeElevenLabs } from '../../fakes/speech.js';
import { scratchFolder, testApp } from '../../support/app.js';
import { bin } from '../../support/cli.js';
import { startNode } from '../../support/rig.js';
import { knowing, silence, speech, tone } from '../../support/speech.js';
import { addStudy } from '../../support/study.js';
import { closing, eventually, hearPhrases, says } from '../../support/voice.js';

const { voice: texts, buttons } = textsFor('en');
const questions = ['How was your week?', 'What slowed you down?'];
/** The interviewer talks fast, since this test runs in real time. */
const pace = 400;

/** The built server, since only a new process can be told to trust the fake's certificate. */
async function server(settings: Env = {}) {
  const fake = closing(await fakeDiscordWithVoice(scratchFolder(), { rateLimits: false }));
  const deepgram = closing(await fakeDeepgram(hearPhrases));
  let greetings = 0;
  // The second caller's greeting would go on for a minute.
  const say = (text: string) =>
    text === 'Hello.' && greetings++ > 0
      ? tone(60_000, 24_000)
      : joinPcm([speech(text, 24_000, pace), silence(240, 24_000)]);
  const eleven = closing(await fakeElevenLabs(say));
  const { app, actor, env } = await testApp({ ...fake.env, ...deepgram.env, ...eleven.env, ...settings });
  const study = { questions: questions.map((text) => ({ text, depth: 0 })), welcome: 'Hello.', closing: 'Goodbye.' };
  const { slug } = await addStudy(app, actor, study);
  const { discord } = fake;
  const child = startNode([bin, 'serve', '--port', '0'], env);
  onTestFinished(async () => void (await child.end()));
  await eventually(() => expect(discord.state.commands).toHaveLength(1));

  function person(name: string) {
    const id = discord.addPerson({ name });
    const seen = () =>
      discord
        .seenBy(id)
        .map(({ text }) => text)
        .join('\n');
    const sees = (text: string) => eventually(() => expect(seen()).toContain(text));
    const ask = () => discord.command(id, 'voice', { study: slug });
    async function consent() {
      fake.move(id, discord.voiceChannel);
      await ask();
      await sees(texts.started);
      const asking = await eventually(
        () => discord.seenBy(id).find(({ controls }) => controls.length > 0) ?? expect.fail(),
      );
      expect(asking.text).toContain(texts.notice);
      await discord.click(id, asking, buttons.consent);
      return asking;
    }
    return { id, seen, sees, ask, consent, says: (text: string) => fake.send(id, opusOf(speech(text, 48_000))) };
  }
  /** Waits until the bot has said a question, and has stopped sending. */
  const botAsks = (question: string) =>
    eventually(() => {
      const session = fake.connection() ?? expect.fail();
      expect(session.speaking).toBe(false);
      expect(knowing([question], pace)(fake.audioOf(session))).toBe(question);
    });
  const answers = async () =>
    (
      await app.db.selectFrom('messages').select('text').where('kind', '=', 'answer').orderBy('created_at').execute()
    ).map(({ text }) => text);
  return { app, fake, discord, deepgram, eleven, child, person, botAsks, answers };
}

it('holds a whole interview over UDP with one person only, through garbage, and then calls the next in line', async () => {
  const { fake, discord, deepgram, eleven, child, person, botAsks, answers } = await server();
  const [robin, sam] = [person('Robin'), person('Sam')];
  await robin.ask();
  await robin.sees(texts.joinFirst);
  expect(fake.sessions).toEqual([]);
  await robin.consent();
  await eventually(() => expect(fake.connection()).toMatchObject({ deaf: false }));
  await sam.consent();
  await sam.sees(texts.queued.replace('{place}', '1'));
  for (const { id } of [robin, sam]) await fake.announce(id);
  await botAsks(questions[0]);

  sam.says(says.change);
  for (const size of [0, 5, 10, 12, 40]) fake.sendRaw(randomBytes(size));
  const undecodable = [Buffer.alloc(0), Buffer.from([0xff, 0xff]), Buffer.from('fc00112233fafa', 'hex')];
  fake.send(robin.id, undecodable);
  fake.send(robin.id, undecodable, discord.team, (packet) => packet.fill(7, 16));
  await fake.announce(robin.id);
  // Nothing follows the packets of an answer: the silence that ends the turn is Earshot's own.
  robin.says(says.week);
  await botAsks(questions[1]);
  robin.says(says.laptop);
  await eventually(() => expect(fake.sessions).toHaveLength(2));

  expect(await answers()).toEqual([says.week, says.laptop]);
  expect(deepgram.streams).toHaveLength(2);
  expect(knowing(['Goodbye.'], pace)(fake.audioOf(fake.sessions[0]))).toBe('Goodbye.');
  expect(robin.seen()).toMatch(
    new RegExp([questions[0], says.week, questions[1], says.laptop, 'Goodbye'].join('.*'), 's'),
  );
  expect(robin.seen()).not.toContain(texts.dropped);

  // Sam interrupts, leaves in mid-answer, and goes on in text.
  await eventually(() => expect(fake.connection()).toBe(fake.sessions[1]));
  await fake.announce(sam.id);
  await eventually(() => expect(fake.sessions[1].packets.length).toBeGreaterThan(60));
  sam.says(says.because);
  await eventually(() => expect(fake.sessions[1].speaking).toBe(false));
  await sam.sees(says.because);
  fake.move(sam.id, null);
  await sam.sees(texts.dropped);
  await eventually(() => expect(fake.connection()).toBeUndefined());
  expect(sam.seen()).toContain(questions[1]);

  // A second call, in which speech fails.
  eleven.weather.down = true;
  fake.move(sam.id, discord.voiceChannel);
  await sam.ask();
  await sam.sees(texts.failed);
  discord.say(sam.id, 'Typed at last.', { under: discord.seenBy(sam.id).findLast(({ ephemeral }) => !ephemeral) });
  await sam.sees('Goodbye.');
  expect((await answers()).slice(2)).toEqual([says.because, 'Typed at last.']);
  expect([...fake.rejected, ...discord.rejected, ...deepgram.rejected, ...eleven.rejected]).toEqual([]);
  expect(await child.end()).toBe(0);
});

it('says what to set and begins in text when there is no recognizer', async () => {
  const { fake, discord, person } = await server({ DEEPGRAM_API_KEY: undefined });
  const robin = person('Robin');
  fake.move(robin.id, discord.voiceChannel);
  await robin.ask();
  await robin.sees('No speech recognizer');
  await robin.sees('Do you agree');
  expect(fake.sessions).toEqual([]);
});

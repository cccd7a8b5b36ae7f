// A loopback Discord voice server: gateway version 8 over TLS, and encrypted RTP over UDP. It does not speak DAVE.
import { execFileSync } from 'node:child_process';
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Decoder, Encoder } from '@evan/opus';
import { type WebSocket, WebSocketServer } from 'ws';
import { framer, joinPcm, type Pcm, pcmOf } from '../../src/platform/models/speech/audio.js';
import { type DiscordOptions, fakeDiscord } from './discord.js';

const mode = 'aead_aes256_gcm_rtpsize';
const opusSilence = Buffer.from([0xf8, 0xff, 0xfe]);

/** The bot's presence in one server's voice channel. */
interface Session {
  guild: string;
  token: string;
  deaf: boolean;
  ssrc: number;
  key: Buffer;
  socket?: WebSocket;
  port?: number;
  speaking?: boolean;
  /** Who has been announced, by their SSRC. */
  speakers: Map<string, number>;
  /** What the bot has sent. */
  packets: { at: number; sequence: number; opus: Buffer; silent: boolean }[];
}

/** The library insists on wss://, so the program under test is told to trust a throwaway certificate. */
function certificateIn(folder: string) {
  const [key, cert] = [join(folder, 'voice.key'), join(folder, 'voice.crt')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=loopback';
  const files = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'ignore' });
  return { file: cert, key: readFileSync(key), cert: readFileSync(cert) };
}

const nonceOf = (tail: Buffer) => Buffer.concat([tail, Buffer.alloc(8)]);

/** 48 kHz audio as a Discord client would send it: stereo Opus, ending in five frames of silence. */
export function opusOf(audio: Pcm) {
  const encoder = new Encoder({ channels: 2, sample_rate: 48_000, application: 'voip' });
  const stereo = joinPcm([audio, new Int16Array(1920)]);
  const frames = framer(1920)(new Int16Array(stereo.length * 2).map((_zero, index) => stereo[index >> 1] ?? 0));
  return [...frames.map((frame) => Buffer.from(encoder.encode(frame.slice()))), ...Array<Buffer>(5).fill(opusSilence)];
}

/** The Discord fake, with voice. `folder` takes the certificate. Call `close` when done. */
export async function fakeDiscordWithVoice(folder: string, options: DiscordOptions = {}) {
  const sessions: Session[] = [];
  const rejected: string[] = [];
  const live = (guild: string) => sessions.findLast((each) => each.guild === guild && each.socket && each.port);

  const udp = createSocket('udp4').on('message', (packet, from) => {
    if (packet.length === 74 && packet.readUInt16BE(0) === 1) {
      const reply = Buffer.from(packet);
      reply.writeUInt16BE(2, 0);
      reply.write(from.address, 8);
      reply.writeUInt16BE(from.port, 72);
      return udp.send(reply, from.port, from.address);
    }
    const session = packet.length > 12 && sessions.find(({ ssrc }) => ssrc === packet.readUInt32BE(8));
    if (!session) return;
    const cipher = createDecipheriv('aes-256-gcm', session.key, nonceOf(packet.subarray(-4)));
    cipher.setAAD(packet.subarray(0, 12)).setAuthTag(packet.subarray(-20, -4));
    const opus = Buffer.concat([cipher.update(packet.subarray(12, -20)), cipher.final()]);
    const silent = opus.equals(opusSilence);
    session.packets.push({ at: performance.now(), sequence: packet.readUInt16BE(2), opus, silent });
  });
  await once(udp.bind(0, '127.0.0.1'), 'listening');

  const { file, ...tls } = certificateIn(folder);
  const server = createServer(tls);
  const sockets = new WebSocketServer({ server }).on('connection', (socket, request) => {
    let session: Session | undefined;
    const send = (op: number, d: object) => socket.send(JSON.stringify({ op, d }));
    const refuse = (code: number, why: string) => {
      rejected.push(why);
      socket.close(code, why);
    };
    if (!request.url?.endsWith('v=8')) return refuse(4020, 'use version 8');
    send(8, { v: 8, heartbeat_interval: 13_750 });
    socket.on('error', () => {}).on('close', () => session && Object.assign(session, { socket: undefined }));
    socket.on('message', (data) => {
      const { op, d } = JSON.parse(String(data));
      if (op === 3) return send(6, { t: d.t });
      if (op === 0) {
        session = sessions.find(({ token, guild }) => token === d.token && guild === d.server_id);
        if (!session || d.session_id !== `voice-${discord.bot}`) return refuse(4004, 'authentication failed');
        if (!(d.max_dave_protocol_version >= 1)) return refuse(4017, 'DAVE is required');
        session.socket = socket;
        return send(2, { ssrc: session.ssrc, ip: '127.0.0.1', port: udp.address().port, modes: [mode] });
      }
      if (!session) return refuse(4003, 'not authenticated');
      if (op === 5) session.speaking = d.speaking > 0;
      if (op !== 1) return;
      if (d.data.mode !== mode) return refuse(4016, 'unknown encryption mode');
      session.port = d.data.port;
      send(4, { mode, secret_key: [...session.key], dave_protocol_version: 0 });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const discord = await fakeDiscord({
    ...options,
    onGateway({ op, d }) {
      if (op !== 4) return;
      const guild = String(d.guild_id);
      move(discord.bot, d.channel_id as string | null, guild);
      if (!d.channel_id) return;
      const token = randomBytes(8).toString('hex');
      const own = { ssrc: sessions.length + 1, key: randomBytes(32), speakers: new Map(), packets: [] };
      sessions.push({ guild, token, deaf: d.self_deaf === true, ...own });
      const endpoint = `127.0.0.1:${(server.address() as AddressInfo).port}`;
      discord.dispatch('VOICE_SERVER_UPDATE', { guild_id: guild, ...{ token, endpoint } });
    },
  });

  function move(user: string, channel: string | null, guild = discord.team) {
    const member = discord.state.memberOf(discord.state.guilds.get(guild) as never, user);
    const state = { guild_id: guild, channel_id: channel, user_id: user, session_id: `voice-${user}`, member };
    discord.dispatch('VOICE_STATE_UPDATE', state);
  }

  let sent = 0;
  /** Sends one packet to the bot as it is. */
  const sendRaw = (packet: Buffer, guild = discord.team) => udp.send(packet, live(guild)?.port, '127.0.0.1');

  /** Sends Opus packets as this person's, all at once. `tamper` may damage each after it is encrypted. */
  function send(user: string, packets: Buffer[], guild = discord.team, tamper = (packet: Buffer) => packet) {
    const session = live(guild);
    const ssrc = session?.speakers.get(user);
    if (!session || !ssrc || session.deaf) return;
    for (const opus of packets) {
      // With one word of header extension, as real clients send.
      const header = Buffer.from([0x90, 0x78, ...Array(10).fill(0), 0xbe, 0xde, 0, 1]);
      header.writeUInt16BE(++sent % 2 ** 16, 2);
      header.writeUInt32BE(sent * 960, 4);
      header.writeUInt32BE(ssrc, 8);
      const tail = header.subarray(4, 8);
      const cipher = createCipheriv('aes-256-gcm', session.key, nonceOf(tail)).setAAD(header);
      const body = [cipher.update(Buffer.concat([Buffer.alloc(4), opus])), cipher.final(), cipher.getAuthTag()];
      sendRaw(tamper(Buffer.concat([header, ...body, tail])), guild);
    }
  }

  return {
    discord,
    env: { ...discord.env, NODE_EXTRA_CA_CERTS: file },
    rejected,
    sessions,
    move,
    send,
    sendRaw,
    /** The bot's connection, while it has one. */
    connection: (guild = discord.team) => live(guild),
    /** Tells the bot whose packets are whose, and resolves once it has read that. */
    async announce(user: string, guild = discord.team) {
      const session = live(guild) as Session;
      const ssrc = session.speakers.get(user) ?? 1000 + session.speakers.size;
      session.speakers.set(user, ssrc);
      const socket = session.socket as WebSocket;
      socket.send(JSON.stringify({ op: 5, d: { user_id: user, ssrc, speaking: 1 } }));
      socket.ping();
      await once(socket, 'pong');
    },
    /** What the bot has said, at 16 kHz. Frames that only fill a gap are left out. */
    audioOf({ packets }: Pick<Session, 'packets'>) {
      const decoder = new Decoder({ channels: 1, sample_rate: 16_000 });
      return joinPcm(packets.filter(({ silent }) => !silent).map(({ opus }) => pcmOf(decoder.decode(opus))));
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      udp.close();
      discord.close();
    },
  };
}

import { z } from 'zod';
import { defineSettings } from '../define.js';

// Other programs read these too, so a value that Earshot cannot use fails only the connections that need it.
const text = z.string().trim().optional();

export default defineSettings('Network', {
  HTTPS_PROXY: text.describe('The proxy for HTTPS and secure sockets, such as http://user:password@proxy:3128.'),
  HTTP_PROXY: text.describe('The proxy for plain HTTP, and for the rest if HTTPS_PROXY is not set.'),
  NO_PROXY: text.describe('Hosts, domains and ranges that are reached directly. Default: localhost,127.0.0.1,::1.'),
  NODE_EXTRA_CA_CERTS: text.describe("A PEM file of further certificate authorities, such as your company's."),
});

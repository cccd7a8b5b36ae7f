const extensions: Record<string, string> = {
  'audio/aac': 'aac',
  'audio/flac': 'flac',
  'audio/m4a': 'm4a',
  'audio/mp3': 'mp3',
  'audio/mp4': 'm4a',
  'audio/mpeg': 'mp3',
  'audio/ogg': 'ogg',
  'audio/opus': 'ogg',
  'audio/wav': 'wav',
  'audio/wave': 'wav',
  'audio/webm': 'webm',
  'video/mp4': 'mp4',
  'video/webm': 'webm',
};

/** A kind of audio file that Earshot passes on, by its media type, or nothing for any other. */
export function audioFormat(mime: string): { type: string; extension: string } | undefined {
  const type = mime.toLowerCase().replace(/;.*/s, '').replace('/x-', '/').trim();
  const extension = type.includes('/') && extensions[type];
  return extension ? { type, extension } : undefined;
}

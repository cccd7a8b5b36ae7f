// The server serves the package's own files at this path.
export * from 'eventsource-parser/stream';

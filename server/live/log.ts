import { pino, type DestinationStream, type Logger } from 'pino';
import { queueWhilePaused } from '../system.ts';

const BACKLOG_BYTES = 1 << 20;

/** If no one reads the log, lines are dropped. Pino's own destination would block the server, or its exit. */
const standardError: DestinationStream = {
  write(line) {
    if (process.stderr.writableLength < BACKLOG_BYTES) process.stderr.write(line);
  },
};

export function createLog(level = 'info', stream = standardError): Logger {
  if (stream === standardError) queueWhilePaused(process.stderr);
  return pino({ level, base: null }, stream);
}

import { Option, type Command } from 'commander';
import { connectionsFor, VIEWERS } from '../live/limits.ts';
import { loadScene } from './inputs.ts';
import { commandOnScene, examples, repeated, wholeNumber, type CommonOptions } from './options.ts';
import { print } from './output.ts';
import { stopRequest } from './stop-request.ts';

interface ServeOptions extends CommonOptions {
  port?: number;
  host?: string;
  token?: string;
  allowHost?: string[];
  tourSeconds?: number;
  maxViewers?: number;
  logLevel?: string;
}

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const CLOSING_MS = 5000;

async function serve(argument: string, options: ServeOptions): Promise<void> {
  const { port, host, threads, token, allowHost: allowedHosts, tourSeconds } = options;
  const logLevel = options.logLevel ?? (options.quiet ? 'warn' : undefined);
  const limits = { connections: connectionsFor(options.maxViewers ?? VIEWERS.usual) };
  const parent = process.ppid;
  const { scene } = await loadScene(argument, options);
  const { startServer } = await import('../live/server.ts');
  const server = await startServer({ scene, port, host, threads, token, allowedHosts, tourSeconds, logLevel, limits });
  const stopped = stopRequest(parent);
  const { url, links } = server;
  const shared = links.flatMap(({ control, view }) => [`Control:   ${control}`, `View only: ${view}`]);
  print(options.json ? JSON.stringify({ url, links }) : [`mirrorfield is at ${url}`, ...shared].join('\n'));
  await stopped;
  setTimeout(() => process.exit(1), CLOSING_MS).unref();
  await server.close();
  // A log line that waits on a full pipe must not keep the process alive.
  setTimeout(() => process.exit(), 500).unref();
}

export const serveCommand = (): Command =>
  commandOnScene('serve', 'the live server: the workbench at /, a full-screen view at /display')
    .option('--port <number>', '0 picks a free one (default: 4310)', wholeNumber('--port', 0, 65_535))
    .option('--host <address>', 'beyond loopback, control needs a token (default: 127.0.0.1)')
    .addOption(new Option('--token <text>', 'the control token, in place of a random one').env('MIRRORFIELD_TOKEN'))
    .option('--allow-host <name>', 'another name by which browsers may reach the server; may be repeated', repeated)
    .option('--tour-seconds <number>', 'how long the tour shows each preset', wholeNumber('--tour-seconds', 1, 86_400))
    .option(
      '--max-viewers <count>',
      `clients without control; a seventh more places are kept for presenters (default: ${VIEWERS.usual})`,
      wholeNumber('--max-viewers', 1, VIEWERS.most),
    )
    .addOption(new Option('--log-level <level>', 'of the JSON log on standard error').choices(LOG_LEVELS))
    .addHelpText('after', examples('serve', 'serve deep-dish --port 8080', 'serve --host 0.0.0.0'))
    .action(serve);

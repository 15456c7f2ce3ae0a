import { fileURLToPath } from 'node:url';
import express, { type ErrorRequestHandler, type Express } from 'express';
import helmet from 'helmet';
import { PROTOCOL_VERSION } from '../../shared/wire/protocol.ts';
import { isLoopback } from './access.ts';
import type { Lobby } from './connection.ts';
import type { Context } from './context.ts';
import type { LoopDelay } from './loop-delay.ts';

const PAGES = fileURLToPath(new URL('../../client', import.meta.url));

/** Everything comes from this origin, and nothing assumes HTTPS, which a lab network seldom has. */
const securityHeaders = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'self'"],
      imgSrc: ["'self'", 'data:', 'blob:'],
      baseUri: ["'none'"],
      objectSrc: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'self'"],
    },
  },
  strictTransportSecurity: false,
  // Over plain HTTP, browsers ignore these two and complain in the console.
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
});

export function createApp({ access, rooms, clients }: Lobby, loopDelay: LoopDelay, context: Context): Express {
  const { engine, pictures, answers, downloads, log } = context;
  const app = express();
  app.use(securityHeaders, (request, response, next) => {
    const fault = access.hostFault(request.headers);
    if (fault) response.status(403).type('text').send(fault);
    else next();
  });

  app.get('/healthz', (request, response) => {
    response.set('Cache-Control', 'no-store').json({
      status: 'ok',
      protocol: PROTOCOL_VERSION,
      clients: clients.size,
      rooms: rooms.size,
      engine: engine.stats(),
      tiles: pictures.tiles.stats(),
      covers: pictures.covers.stats(),
      answers: answers.stats(),
      eventLoopDelayMs: loopDelay.read(),
      memory: process.memoryUsage(),
    });
    if ('reset' in request.query && isLoopback(request.socket.remoteAddress ?? '')) loopDelay.reset();
  });

  app.get('/download/:ticket', (request, response, next) => {
    if (!downloads.send(request.params.ticket, response)) next();
  });

  // The names of built assets carry a hash of their content.
  app.use('/assets', express.static(`${PAGES}/assets`, { immutable: true, maxAge: '1y', redirect: false }));
  app.get('/display', ({ path, url }, response) => {
    // The page finds its files beside its own address, and a proxy's sub-path is unknown here.
    if (path.endsWith('/')) response.redirect(`../display${url.replace(/^[^?]*/, '')}`);
    else response.sendFile('display.html', { root: PAGES });
  });
  app.use(express.static(PAGES, { redirect: false }));

  app.use((_request, response) => {
    response.status(404).type('text').send('Nothing is here. The workbench is at /, and the display at /display.');
  });
  app.use(((error: Error & { status?: number }, _request, response, next) => {
    const status = error.status ?? 500;
    if (status >= 500) log.error({ err: error }, 'request failed');
    if (response.headersSent) next(error);
    else response.sendStatus(status);
  }) satisfies ErrorRequestHandler);
  return app;
}

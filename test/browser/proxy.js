// A reverse proxy on loopback that puts a server under sub-paths, as `location /lab/ { proxy_pass http://…/; }` does.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';

/** While `down`, it answers 502. `seen` lists what it was asked, as in `502 GET /lab/`. */
export async function startProxy(target, ...prefixes) {
  const { hostname: host, port } = new URL(target);
  const tunnels = new Set();
  const prefixOf = (url) => prefixes.find((prefix) => url.startsWith(prefix));
  const statusFor = ({ url }) => (!prefixOf(url) ? 404 : proxy.down ? 502 : 200);
  const pathOf = ({ url }) => url.slice(prefixOf(url).length - 1);

  const server = createServer((incoming, response) => {
    const { method, headers, url } = incoming;
    const status = statusFor(incoming);
    proxy.seen.push(`${status} ${method} ${url}`);
    if (status !== 200) return response.writeHead(status).end();
    const forwarded = request({ host, port, method, headers, path: pathOf(incoming) }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forwarded).on('error', () => response.destroy());
  });
  server.on('upgrade', (incoming, socket) => {
    const status = statusFor(incoming);
    proxy.seen.push(`${status} UPGRADE ${incoming.url}`);
    if (status !== 200) return socket.on('error', () => socket.destroy()).end(`HTTP/1.1 ${status} No\r\n\r\n`);
    const upstream = connect(port, host);
    const headers = Object.entries(incoming.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    upstream.write(`GET ${pathOf(incoming)} HTTP/1.1\r\n${headers.join('')}\r\n`);
    tunnels.add(socket);
    pipeline(socket, upstream, socket, () => tunnels.delete(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const proxy = {
    url: `http://127.0.0.1:${server.address().port}${prefixes[0]}`,
    down: false,
    seen: [],
    goDown() {
      proxy.down = true;
      for (const socket of tunnels) socket.destroy();
    },
    close() {
      proxy.goDown();
      server.close().closeAllConnections();
    },
  };
  return proxy;
}

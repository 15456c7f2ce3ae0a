// A stock Firefox, driven by the few WebDriver BiDi commands that one test needs. Playwright drives only its own build.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import WebSocket from 'ws';

export const NO_FIREFOX = 'No Firefox was found. Put one on PATH, or set MIRRORFIELD_FIREFOX to its path.';

/** Without names to look up, the browser's own services stay off the network. */
const PREFERENCES = { 'network.dns.disabled': true, 'network.proxy.type': 0 };

export function findFirefox() {
  const { MIRRORFIELD_FIREFOX: chosen, PATH = '' } = process.env;
  const onPath = (name) => PATH.split(delimiter).map((folder) => join(folder, name));
  return (chosen ? [chosen] : ['firefox-esr', 'firefox', 'firefox.exe'].flatMap(onPath)).find(existsSync);
}

async function announcedAddress({ stderr }) {
  const said = [];
  for await (const line of createInterface({ input: stderr })) {
    const address = /WebDriver BiDi listening on (ws:\S+)/.exec(line)?.[1];
    if (address) return address;
    said.push(line);
  }
  throw new Error(`Firefox ended before it listened:\n${said.join('\n')}`);
}

/** `profile` is an empty folder. `faults` gathers the errors that pages log or throw. */
export async function launchFirefox(profile) {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const flags = ['--headless', '--no-remote', '--profile', profile, '--remote-debugging-port', '0'];
  const child = spawn(findFirefox(), flags, { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  const socket = new WebSocket(`${await announcedAddress(child)}/session`);
  child.stderr.resume();
  const [replies, faults] = [new EventEmitter(), []];
  let lastId = 0;
  socket.on('message', (data) => {
    const message = JSON.parse(data);
    if (message.type !== 'event') replies.emit(`reply ${message.id}`, message);
    else if (message.params.level === 'error') faults.push(message.params.text);
  });

  async function send(method, params) {
    socket.send(JSON.stringify({ id: ++lastId, method, params }));
    const [reply] = await once(replies, `reply ${lastId}`);
    if (reply.type === 'error') throw new Error(`${method}: ${reply.message}`);
    return reply.result;
  }
  await once(socket, 'open');
  await send('session.new', { capabilities: {} });
  await send('session.subscribe', { events: ['log.entryAdded'] });
  const [{ context }] = (await send('browsingContext.getTree', {})).contexts;

  return {
    faults,
    visit: (url) => send('browsingContext.navigate', { context, url, wait: 'complete' }),
    /** Runs a function in the page. What it returns must be JSON. */
    async evaluate(inPage) {
      const expression = `(async () => JSON.stringify(await (${inPage})()))()`;
      const outcome = await send('script.evaluate', { expression, target: { context }, awaitPromise: true });
      if (outcome.type === 'exception') throw new Error(outcome.exceptionDetails.text);
      return JSON.parse(outcome.result.value);
    },
    async close() {
      socket.terminate();
      child.kill();
      await exited;
    },
  };
}

// Preloaded into each thread, makes Node look like the machine that STAND_IN describes.
const { writeSync } = require('node:fs');
const Module = require('node:module');
const os = require('node:os');
const process = require('node:process');

const { platform, cores, memory } = JSON.parse(process.env.STAND_IN);
if (cores) os.availableParallelism = () => cores;
if (memory) process.constrainedMemory = () => memory;
Module.syncBuiltinESMExports();

const NICE = {
  win32(priority) {
    if (![-15, -2, -1, 0, 1, 2, 15].includes(priority)) throw new Error('Invalid priority value');
  },
  darwin: () => writeSync(2, 'The whole process was lowered.\n'),
};

if (platform) {
  const nice = require.resolve('@napi-rs/nice');
  require.cache[nice] = Object.assign(new Module(nice), { loaded: true, exports: { nice: NICE[platform] } });
  Object.defineProperty(process, 'platform', { value: platform });
}

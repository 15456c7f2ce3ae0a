import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const inClient = (path) => fileURLToPath(new URL(`client/${path}`, import.meta.url));

export default defineConfig({
  root: inClient(''),
  // Relative, for a proxy's sub-path.
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../dist/client',
    emptyOutDir: true,
    // The first with ES2023, the `lib` of client/tsconfig.json. client/public/browser-check.js turns older ones away.
    target: ['chrome110', 'edge110', 'firefox115', 'safari16', 'ios16'],
    // The server's Content-Security-Policy allows no inline font or script.
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { input: [inClient('index.html'), inClient('display.html')] },
  },
});

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const inClient = (path) => fileURLToPath(new URL(`client/${path}`, import.meta.url));

export default defineConfig({
  root: inClient(''),
  logLevel: 'warn',
  build: {
    outDir: '../dist/client',
    emptyOutDir: true,
    // The server's Content-Security-Policy allows no inline font or script.
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { input: [inClient('index.html'), inClient('display.html')] },
  },
});

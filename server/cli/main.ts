#!/usr/bin/env node
import { loadBundle } from '../bundles/load.ts';

await loadBundle('command-line.cjs');

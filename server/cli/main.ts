#!/usr/bin/env node
import { loadBundle } from '../bundles/load.ts';

loadBundle('command-line.cjs');

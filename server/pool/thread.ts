// What Piscina loads. It is built as CommonJS, which spares each thread Node's loader of ES modules.
import { loadBundle } from '../bundles/load.ts';

export default loadBundle('worker.cjs');

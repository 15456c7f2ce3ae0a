/** The most that a scene, a file or a command may ask for. */
export const INPUT_LIMITS = {
  threads: 256,
  feeds: 16,
  horns: 16,
  nameLength: 200,
  /** In wavelengths, for every size and position in a scene. */
  smallestSize: 1e-7,
  largestSize: 1e4,
  /** Hertz. */
  lowestFrequency: 1,
  highestFrequency: 1e15,
  sceneFileBytes: 256 * 1024,
  sceneNesting: 16,
  /** A kilobyte a point: room for the widest rows that `probe` writes, with their names and notes. */
  pointFileBytes: 256 * 1024 * 1024,
  points: 250_000,
  /** In wavelengths. Farther out, rounding spoils the phase. */
  farthestPoint: 1e9,
  directions: 500_000,
  sweepSteps: 10_001,
  mapSide: 16_384,
  /** Pixels or voxels, of one quantity and of the whole complex field. */
  mapSamples: 2 ** 26,
  fullFieldSamples: 2 ** 24,
  currentSamples: 512,
} as const;

/** Limits on what one message may ask of the live server. */
export const REQUEST_LIMITS = {
  messageBytes: 1 << 20,
  nesting: 16,
  presentationBytes: 1 << 16,
  nameLength: 200,
  roomNameLength: 64,
  /** Along each side of a view. */
  viewPixels: 16_384,
  /** Of a probe, or of all the samples of a sweep together. */
  points: 4096,
  directions: 4096,
  /** Along each side of the mirror. */
  currentSamples: 128,
  /** The samples of a sweep, whatever it varies. */
  frequencies: 1001,
  /** Width × height × depth of a map that is downloaded. */
  downloadSamples: 1 << 22,
};

// Complex numbers and vectors are nested arrays of [re, im].
export const length = (vector) => Math.hypot(...vector.flat());
export const distance = (a, b) => length(a.flat().map((value, i) => value - b.flat()[i]));
export const relativeError = (got, want) => distance(got, want) / length(want);
export const scale = (vector, factor) => vector.flat().map((value) => value * factor);

/** A complex vector's component along a real direction. */
export const along = (vector, direction) =>
  [0, 1].map((part) => vector.reduce((sum, value, i) => sum + value[part] * direction[i], 0));

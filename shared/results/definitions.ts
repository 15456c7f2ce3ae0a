// What each figure means, in one sentence, for wherever it is shown. docs/figures.md has the formulas.

export const DEFINITIONS = {
  gain: 'Against the power that the antenna accepts, so mismatch is left out.',
  realizedGain: 'Against the power offered to the feeds at the reference impedance, so mismatch counts.',
  rcs: 'The area that would give this echo if it scattered evenly in all directions.',
  widthTheta: 'Between the half-power points, on the great circle through the peak along θ.',
  widthPhi: 'Between the half-power points, on the great circle through the peak along φ.',
  sideLobe: 'The highest other lobe on the two circles through the peak, relative to the peak.',
  frontToBack: 'The peak over the level in the opposite direction.',
  apertureEfficiency: 'The peak gain over 4πA/λ², where A is the mirror’s area seen along y.',
  coPolar: 'The part of the gain that is polarized like the first source (Ludwig 3).',
  crossPolar: 'The part of the gain that is polarized at right angles to the first source (Ludwig 3).',
  axialRatio: 'The long axis of E’s ellipse over the short one: 0 dB is circular, and 100 dB stands for linear.',
  rms: 'The peak value times √(duty/2): the root of the square’s mean over time.',
  density: 'That of a plane wave with this E or with this H, whichever is greater, times the duty cycle.',
  duty: 'The share of the time for which the sources are on.',
  reach: 'The point farthest from the origin at which the density meets the limit.',
} as const;

export const EXPOSURE_CAVEAT =
  'These are point values in free space, with no ground, walls or body. They are no certificate of compliance.';

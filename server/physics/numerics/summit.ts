const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The top of a function with one maximum between two ends, by golden sections. Each leaves 0.62 of the span. */
export function summitBetween(
  f: (x: number) => number,
  from: number,
  to: number,
  sections: number,
): { at: number; value: number } {
  const sample = (at: number): { at: number; value: number } => ({ at, value: f(at) });
  // `best` lies 0.62 of the way from `far` to `near`, and the next trial 0.38 of the way.
  let [far, near, best] = [from, to, sample(from + GOLDEN * (to - from))];
  for (let i = 0; i < sections; i++) {
    const trial = sample(near + GOLDEN * (far - near));
    if (trial.value > best.value) [near, best] = [best.at, trial];
    else [far, near] = [near, trial.at];
  }
  return best;
}

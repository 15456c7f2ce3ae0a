/** Writes J₀(x), J₁(x), … to `out`, by Miller's downward recurrence and J₀ + 2·(J₂ + J₄ + …) = 1. */
export function besselSequence(x: number, out: Float64Array): void {
  out.fill(0);
  if (Math.abs(x) < 1e-20) {
    out[0] = 1;
    return;
  }
  // Past this order, J is under 1e-17.
  const top = 2 * Math.ceil((Math.abs(x) + 12 * Math.cbrt(Math.abs(x)) + 8) / 2);
  let [above, value, sum] = [0, 1e-150, 0];
  for (let n = top; n > 0; n--) {
    if (n < out.length) out[n] = value;
    if (n % 2 === 0) sum += 2 * value;
    const below = (2 * n * value) / x - above;
    above = value;
    value = below;
  }
  out[0] = value;
  for (let n = 0; n < out.length; n++) out[n] /= sum + value;
}

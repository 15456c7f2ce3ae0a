// The near field of a round mirror. It is cut into boxes, each far enough from the target for its own few sources.
// Large boxes use G. Once a box near the target is small, ΔG is summed on that box's fixed rule, and only G0, which
// holds the singularity, goes on: to the boxes inside it, and last to a rule made for this one target.
import { type Conic, conicBend, conicSlope, type Dish, nearestOnConic } from '../../../../shared/scene/shapes/dish.ts';
import { clamp, minus, type Range, type Vector } from '../../../../shared/vectors.ts';
import { addProduct, from, type Operand, operandAt, transposed } from '../../../kernels/matrix.ts';
import { heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { FIELD_DECAY } from '../../accuracy.ts';
import { WAVENUMBER } from '../../constants.ts';
import {
  convergenceRate,
  roundedOrder,
  termsForChirp,
  termsForSingularity,
  termsForWave,
  termsNeeded,
} from '../../numerics/convergence.ts';
import { closeRule, POLYNOMIAL_ORDER, type Resampling } from '../../numerics/resampling.ts';
import type { Current, Field, Target } from '../body.ts';
import { cachedField, halfAt, LEAST_SLANTED_PHASE, REGULAR, SINGULAR, SUMS, WHOLE, WHOLE_BODY } from '../field-sums.ts';
import { type DishBasis, tiltOf } from './basis.ts';
import { type Band, DishBoxes, harmonicsIn, type Span } from './source-boxes.ts';
import { middleOf, PLANES, riseFrom, writeRises } from './sources.ts';

const TURN = 2 * Math.PI;
const REGULAR_ORDER = 12;
/** Below this convergence rate, a target's own rule is cheaper than the levels of boxes that it would need. */
const CLOSE_RATE = 0.12;
/** Radians of the current's wave over half a box, up to which the box's sources give the current itself. */
const POLYNOMIAL_PHASE = 2.5;
/** Shorter spans would lose their nodes to rounding. */
const SHORTEST = 2 ** -44;
const MOST_NODES = 128;
/** Nepers, of the current's harmonics. A preview has boxes of its own, which are quicker to build. */
const NEGLIGIBLE = { preview: 12, full: 27 };

/** The half-length of a box that is small enough for ΔG's rule, whose error goes as the fourth power of it. */
const regularHalf = (decay: number): number => Math.min(0.12, 0.08 * Math.exp((16 - decay) / 4));

/** Where the kernel is singular along a radius, and how far the target is from the band there. */
interface Sight {
  re: number;
  im: number;
  distance: number;
}

class Walk {
  readonly #conic: Conic;
  readonly #boxes: DishBoxes;
  readonly #target: Target;
  /** The target, from the middle of the mirror. */
  readonly #point: Vector;
  /** The mirror's point nearest to it, as shares of the radius and of a turn. */
  readonly #foot: { u: number; turn: number };
  readonly #tilt: number;
  readonly #rise: (dx: number, dz: number) => number;

  constructor(dish: Dish, tilt: number, boxes: DishBoxes, target: Target) {
    const at: Vector = [target.x, target.y, target.z];
    const [x, z] = nearestOnConic(dish, minus(at, dish.origin));
    this.#conic = dish;
    this.#boxes = boxes;
    this.#target = target;
    this.#point = minus(at, middleOf(dish));
    this.#foot = { u: Math.hypot(x - dish.offset, z) / dish.radius, turn: Math.atan2(z, x - dish.offset) / TURN };
    this.#tilt = tilt;
    this.#rise = riseFrom(dish, dish.offset, 0);
  }

  /** `aside` is the angle from the foot's radius to this one. The zeros are those of the tangent at the nearest point. */
  #sight(span: Span, aside: number, speed: number): Sight {
    const { radius, offset, curvature } = this.#conic;
    const [cos, sin] = [Math.cos(TURN * this.#foot.turn + aside), Math.sin(TURN * this.#foot.turn + aside)];
    const u = clamp(this.#foot.u * Math.cos(aside), span.from, span.to);
    const [x, z] = [radius * u * cos, radius * u * sin];
    const slope = conicBend(this.#conic, (offset + x) ** 2 + z * z) * (offset * cos + radius * u);
    const [dx, dy, dz] = [this.#point[0] - x, this.#point[1] - this.#rise(x, z), this.#point[2] - z];
    const square = dx * dx + dy * dy + dz * dz;
    const along = (dx * cos + dy * slope + dz * sin) / Math.sqrt(1 + slope * slope);
    const distance = Math.sqrt(square);
    // Seen from afar, a curve's zeros are nearer than its tangent's.
    const scale = 1 / (speed * Math.sqrt(1 + Math.abs(curvature) * distance));
    return { re: u + along * scale, im: Math.sqrt(Math.max(0, square - along * along)) * scale, distance };
  }

  /** The greatest |dR/ds| along a radius and along a ring, from the corners of a narrow box that is far from the target. */
  #slants(span: Span, arc: Span, size: number, distance: number): Range {
    if (size > distance || arc.to - arc.from > 1 / 8) return [1, 1];
    const { radius, offset } = this.#conic;
    const [x, y, z] = this.#point;
    let [radial, around] = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const rho = radius * (corner & 1 ? span.to : span.from);
      const [cos, sin] = arc.directions[corner >> 1];
      const bend = conicBend(this.#conic, offset * offset + rho * rho + 2 * offset * rho * cos);
      const [outward, sideways] = [bend * (offset * cos + rho), -bend * offset * sin];
      const [dx, dy, dz] = [rho * cos - x, this.#rise(rho * cos, rho * sin) - y, rho * sin - z];
      const square = dx * dx + dy * dy + dz * dz;
      radial = Math.max(radial, (dx * cos + dy * outward + dz * sin) ** 2 / (square * (1 + outward * outward)));
      around = Math.max(around, (dz * cos + dy * sideways - dx * sin) ** 2 / (square * (1 + sideways * sideways)));
    }
    // Between the corners, it rises by the square of the angles that the box subtends and turns through.
    const bulge = 1 + (size / distance + Math.PI * (arc.to - arc.from)) ** 2 / 2;
    return [Math.min(1, bulge * Math.sqrt(radial) + 0.05), Math.min(1, bulge * Math.sqrt(around) + 0.05)];
  }

  /** `abreast` is the sight of this band along the foot's own radius, if it is known. */
  visit(span: Span, arc: Span, kernel: number, abreast?: Sight): void {
    const { radius, offset } = this.#conic;
    const { decay } = this.#target;
    const band = this.#boxes.band(span);
    const whole = arc === this.#boxes.turn;
    const speed = radius * Math.sqrt(1 + conicSlope(this.#conic, Math.abs(offset) + radius * span.to) ** 2);
    // On an offset mirror, radii and rings are not at right angles, which brings the zeros nearer.
    const stretch = Math.sqrt(1 + this.#tilt ** 2);
    const turn = this.#foot.turn + Math.round((arc.from + arc.to) / 2 - this.#foot.turn);
    const aside = whole ? 0 : TURN * (clamp(turn, arc.from, arc.to) - turn);
    abreast ??= this.#sight(span, 0, speed);
    const sight = aside === 0 ? abreast : this.#sight(span, aside, speed);
    const rateU = convergenceRate(span.from, span.to, sight.re, sight.im) / stretch;

    // On a ring of radius ρ, R² = distance² + 4·ρ·lever·sin²(ψ/2).
    const rho = radius * span.to * stretch;
    const [x, y, z] = this.#point;
    const lever = Math.min(Math.sqrt(x * x + z * z) + this.#tilt * (Math.abs(y) + rho), rho + abreast.distance);
    const height = 2 * Math.asinh(abreast.distance / (2 * Math.sqrt(rho * lever) * stretch + 1e-300));
    const rateV = whole ? height : convergenceRate(arc.from, arc.to, turn, height / TURN);
    const farthest = Math.sqrt(abreast.distance ** 2 + 4 * rho * lever);
    const k = kernel === WHOLE ? WAVENUMBER : 0;
    const harmonics = harmonicsIn(band, decay + 2);

    const [halfU, halfAngle] = [(speed * (span.to - span.from)) / 2, Math.PI * (arc.to - arc.from)];
    const halfV = rho * halfAngle;
    const size = Math.max(halfU, halfV);
    const slants = k * size > LEAST_SLANTED_PHASE ? this.#slants(span, arc, size, sight.distance) : [1, 1];
    const frequency = k * Math.min(rho * slants[1], (2 * rho * lever) / (farthest + abreast.distance));
    const rows =
      radialOrder(band, k * halfU, slants[0], rateU, decay) || (span.to - span.from < SHORTEST ? REGULAR_ORDER : 0);
    const columns = whole
      ? circleOrder(frequency, harmonics, rateV, decay)
      : arcOrder((frequency + harmonics) * halfAngle, rateV, decay) ||
        (arc.to - arc.from < SHORTEST ? REGULAR_ORDER : 0);
    if (rows && columns) {
      this.#sum(span, rows, arc, columns, kernel);
      return;
    }

    const isSmall = size <= regularHalf(decay);
    const isPlain = halfAngle < 0.4 && harmonics * halfAngle <= POLYNOMIAL_PHASE;
    if (kernel === WHOLE && isSmall && isPlain) {
      this.#sum(span, REGULAR_ORDER, arc, REGULAR_ORDER, REGULAR);
      kernel = SINGULAR;
    }
    if (
      kernel === SINGULAR &&
      band.phase <= POLYNOMIAL_PHASE &&
      band.smoothness > 1.5 &&
      Math.min(rateU, rateV) < CLOSE_RATE
    ) {
      this.#sumClose(span, arc, turn, { ...sight, height, stretch });
    } else if (columns || (!rows && (whole ? halfU > abreast.distance && halfU > rho / 8 : halfU > halfV))) {
      for (const half of span.halves) this.visit(half, arc, kernel);
    } else {
      for (const half of arc.halves) this.visit(span, half, kernel, abreast);
    }
  }

  #sum(span: Span, rows: number, arc: Span, columns: number, kernel: number): void {
    const box = this.#boxes.box(span, rows, arc, columns);
    const point = this.#point;
    kernels.addPointField(SUMS, box, rows * columns, kernel, this.#target.magnetic, point[0], point[1], point[2]);
  }

  /** Nodes are measured from the foot, so that the rounding of their coordinates shrinks with their distance. */
  #sumClose(
    span: Span,
    arc: Span,
    turn: number,
    { re, im, height, stretch }: Sight & { height: number; stretch: number },
  ): void {
    const { radius, offset } = this.#conic;
    const { u } = this.#foot;
    const order = POLYNOMIAL_ORDER;
    const weights = this.#boxes.box(span, order, arc, order) + 24 * order * order;
    const angle = TURN * this.#foot.turn;
    const [footX, footZ] = [radius * u * Math.cos(angle), radius * u * Math.sin(angle)];
    const wraps = Math.round(turn - this.#foot.turn);
    const [start, end] = [arc.from, arc.to].map((share) => share - wraps - this.#foot.turn);
    withScratch(() => {
      const decay = this.#target.decay * stretch;
      const across = closeRule({ from: span.from - u, to: span.to - u }, re - u, im, decay);
      const along = closeRule({ from: start, to: end }, 0, height / TURN, decay);
      const [rows, columns] = [across.nodes.length, along.nodes.length];
      const count = rows * columns;
      const box = scratch.zeros(11 * count);
      along.nodes.forEach((shift, j) => {
        const [cos, sin] = [Math.cos(angle + TURN * shift), Math.sin(angle + TURN * shift)];
        const chord = 2 * radius * u * Math.sin(Math.PI * shift);
        const [chordX, chordZ] = [
          -chord * Math.sin(angle + Math.PI * shift),
          chord * Math.cos(angle + Math.PI * shift),
        ];
        for (let i = 0, at = box / 8 + j; i < rows; i++, at += columns) {
          heap[at] = chordX + radius * across.nodes[i] * cos;
          heap[at + 2 * count] = chordZ + radius * across.nodes[i] * sin;
        }
      });
      writeRises(box, count, this.#conic, offset + footX, footZ);
      const partial = operandAt(scratch.zeros(PLANES * order * columns), PLANES * order, columns, false);
      const transfer = (rule: Resampling): Operand => operandAt(rule.transfer, rule.nodes.length, order, false);
      addProduct(
        PLANES * order,
        columns,
        order,
        1,
        operandAt(weights, PLANES * order, order, false),
        transposed(transfer(along)),
        partial,
      );
      for (let plane = 0; plane < PLANES; plane++) {
        const out = operandAt(box + 8 * (3 + plane) * count, rows, columns, false);
        addProduct(rows, columns, order, 1, transfer(across), from(partial, plane * order, 0), out);
      }
      const [x, y, z] = minus(this.#point, [footX, this.#rise(footX, footZ), footZ]);
      kernels.addPointField(SUMS, box, count, SINGULAR, this.#target.magnetic, x, y, z);
    });
  }
}

/** Each order is 0 if halves would do better. Moments need the kernel's own terms, or half of those of the product. */
function radialOrder(band: Band, phase: number, slant: number, rate: number, decay: number): number {
  const forWave = termsForWave(phase, 0.8 * decay);
  const alone = Math.max(
    Math.min(forWave, termsForChirp(slant * phase, decay)),
    termsForSingularity(slant * phase, rate, decay),
  );
  const terms = Math.min(
    alone,
    termsNeeded(slant * phase + band.phase, Math.min(rate, band.smoothness), decay) / 2 + 1,
  );
  return terms > Math.min(MOST_NODES, Math.max(decay, 1.2 * forWave)) ? 0 : roundedOrder(terms);
}

function arcOrder(phase: number, rate: number, decay: number): number {
  const terms = termsNeeded(phase, rate, decay) / 2 + 1;
  return terms > Math.max(decay, 0.6 * termsForWave(phase, decay)) ? 0 : roundedOrder(terms);
}

function circleOrder(frequency: number, harmonics: number, rate: number, decay: number): number {
  const terms = termsNeeded(frequency, rate, decay);
  if (terms > Math.max(4 * decay, 1.6 * termsForWave(frequency, decay) + harmonics)) return 0;
  return roundedOrder(terms + Math.min(terms, harmonics) + 2);
}

function boxField(current: Current<DishBasis>, negligible: number): Field {
  const { dish } = current.basis;
  const tilt = tiltOf(dish);
  return cachedField(() => {
    const boxes = new DishBoxes(current, negligible);
    return {
      wantedBytes: 4e3 * current.basis.degree ** 2 + 100 * current.coefficients.byteLength,
      overgrown: false,
      addSums(target) {
        const [radii, turn] = target.extent ?? WHOLE_BODY;
        new Walk(dish, tilt, boxes, target).visit(halfAt(boxes.radii, radii), halfAt(boxes.turn, turn), WHOLE);
      },
    };
  });
}

export function dishField(current: Current<DishBasis>): Field {
  const [preview, full] = [boxField(current, NEGLIGIBLE.preview), boxField(current, NEGLIGIBLE.full)];
  return (target, out) => (target.decay > FIELD_DECAY.preview ? full : preview)(target, out);
}

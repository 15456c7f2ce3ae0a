// What each accuracy asks of every body. A decay is the natural logarithm of an error's reduction.
import type { Accuracy, Scene } from '../../shared/scene/scene.ts';

/** Collocation has one accuracy. */
export type Grade = Accuracy | 'collocation';

export const gradeOf = ({ method, accuracy }: Scene['solver']): Grade => (method === 'collocation' ? method : accuracy);

/** Of the series of a close source's field. */
export const SOURCE_DECAY: Record<Grade, number> = { draft: 6, standard: 15, fine: 17, collocation: 10 };

/** Of the rules that couple two bodies. */
export const couplingDecay = (grade: Grade): number => SOURCE_DECAY[grade] + 3;

/** Of the iterative solve's residual. */
export const ITERATION_DECAY: Record<Accuracy, number> = { draft: 7, standard: 18, fine: 20 };

/** The field sums are good to about exp(−decay) of the strongest body's field. */
export const FIELD_DECAY = { preview: 6, draft: 11, standard: 16, fine: 18 };

/** Metal without corners has currents that are good to many more digits, and its sums keep up with them. */
export const SMOOTH_FIELD_DECAY: Record<Accuracy, number> = { draft: 11, standard: 17, fine: 24 };

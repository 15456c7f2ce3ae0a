// The module keeps no heap: the caller owns the memory and passes byte addresses of float64 arrays.
export { addComplexMultiple, addVectors, invertCholeskyFactor, rowwiseOuter } from './dense';
export { multiplyAdd, repeatMicroKernel } from './gemm';
export { addGreenAlongLine } from './green';
export { addBoxField } from './box-field';
export { sumChebyshevColumn } from './chebyshev';

// The module keeps no heap: the caller owns the memory and passes byte addresses of float64 arrays.
export {
  addComplexMultiple,
  addVectors,
  eliminateWeighted,
  invertCholeskyFactor,
  multiplyRows,
  packSymmetricParts,
  unpackSymmetric,
} from './dense';
export { tabulateBasis, tabulateLagrange } from './rational';
export { multiplyAdd, repeatMicroKernel } from './gemm';
export { addGreenAlongLine } from './green';
export { addBoxField } from './box-field';
export { addSliceField } from './slice-field';
export { sumChebyshevColumn } from './chebyshev';
export { addPhasedCurrents, addPointField } from './point-field';

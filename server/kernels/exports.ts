// The types of the kernels. Each function is described where it is defined, in assembly/.

/** A byte address in the kernels' memory. */
export type Address = number;

export interface Kernels {
  multiplyAdd(
    m: number,
    n: number,
    k: number,
    scale: number,
    a: Address,
    aRow: number,
    aColumn: number,
    b: Address,
    bRow: number,
    bColumn: number,
    c: Address,
    cRow: number,
  ): void;
  repeatMicroKernel(times: number): number;
  addVectors(sum: Address, a: Address, b: Address, sign: number, count: number): void;
  addComplexMultiple(y: Address, x: Address, plane: number, count: number, re: number, im: number): void;
  eliminateWeighted(row: Address, pivot: Address, weights: Address, multiple: number, count: number): number;
  invertCholeskyFactor(tile: Address, n: number): void;
  multiplyRows(out: Address, a: Address, b: Address, n: number, stride: number, count: number): void;
  packSymmetricParts(out: Address, a: Address, count: number, n: number): void;
  unpackSymmetric(out: Address, packed: Address, n: number): void;
  tabulateBasis(
    current: Address,
    charge: Address,
    count: number,
    cos: Address,
    sin: Address,
    sines: number,
    poles: Address,
    poleCount: number,
  ): void;
  tabulateLagrange(
    out: Address,
    count: number,
    x: Address,
    weights: Address,
    order: number,
    nodes: Address,
    barycentric: Address,
  ): void;
  addGreenAlongLine(re: Address, im: Address, offsets: Address, count: number, rho: number, weight: number): void;
  addBoxField(
    out: Address,
    box: Address,
    rows: number,
    columns: number,
    kernel: number,
    magnetic: boolean,
    x: number,
    y: number,
    z: number,
  ): void;
  addSliceField(
    out: Address,
    slice: Address,
    bundle: Address,
    points: Address,
    count: number,
    mixes: Address,
    lines: number,
    magnetic: boolean,
    x: number,
    y: number,
  ): number;
  addPointField(
    out: Address,
    sources: Address,
    count: number,
    kernel: number,
    magnetic: boolean,
    x: number,
    y: number,
    z: number,
  ): void;
  addPhasedCurrents(out: Address, sources: Address, count: number, x: number, y: number, z: number): void;
  sumChebyshevColumn(
    out: Address,
    series: Address,
    stride: number,
    terms: number,
    start: number,
    step: number,
    count: number,
  ): void;
}

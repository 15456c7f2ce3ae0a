/** An iteration cannot reach its tolerance. The message says why, as a clause. */
export class Unsettled extends Error {}

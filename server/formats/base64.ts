/** One base64 text from bytes that come in pieces: padding may stand only at its very end. */
export class Base64Encoder {
  private rest = Buffer.alloc(0);

  push(piece: Uint8Array): string {
    const bytes = Buffer.concat([this.rest, piece]);
    const whole = bytes.length - (bytes.length % 3);
    this.rest = bytes.subarray(whole);
    return bytes.toString('base64', 0, whole);
  }

  end(): string {
    return this.rest.toString('base64');
  }
}

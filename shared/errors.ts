/** Something the user can fix. The message names the cause; `key` is the scene key at fault, as in `feeds[0].gap`. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly key: string | undefined;

  constructor(message: string, key?: string) {
    super(message);
    this.key = key;
  }
}

// Carries any value between threads. Structured clone keeps a view's offset and length in 32 bits each, so a view
// that reaches 4 GiB into its buffer arrives wrong, with no error. The buffer arrives whole, and identity is kept.

export interface Parcel<Contents> {
  contents: Contents;
  /** The views inside `contents` that cloning may spoil, with their true extents. */
  wide: { view: ArrayBufferView; byteOffset: number; byteLength: number }[];
}

interface ViewConstructor {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): ArrayBufferView;
  /** A DataView has none. */
  BYTES_PER_ELEMENT?: number;
}

/** Visits all that cloning copies. It writes only where `replace` gives another view. */
function replaceViews<Value>(root: Value, replace: (view: ArrayBufferView) => ArrayBufferView): Value {
  const seen = new Set<object>();
  const visit = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || seen.has(value)) return value;
    if (ArrayBuffer.isView(value)) return replace(value);
    seen.add(value);
    if (value instanceof Map || value instanceof Set) {
      const before = [...(value as Map<unknown, unknown>).entries()];
      const after = before.map((entry) => entry.map(visit));
      if (after.every((entry, i) => entry.every((part, j) => Object.is(part, before[i][j])))) return value;
      value.clear();
      for (const [key, item] of after) {
        if (value instanceof Map) value.set(key, item);
        else value.add(item);
      }
      return value;
    }
    const record = value as Record<string | number, unknown>;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const item = record[key];
      if (typeof item !== 'object') continue;
      const replaced = visit(item);
      if (replaced !== item) record[key] = replaced;
    }
    return value;
  };
  return visit(root) as Value;
}

export function pack<Contents>(contents: Contents): Parcel<Contents> {
  const wide: Parcel<Contents>['wide'] = [];
  replaceViews(contents, (view) => {
    const { byteOffset, byteLength } = view;
    if (byteOffset + byteLength >= 2 ** 32) wide.push({ view, byteOffset, byteLength });
    return view;
  });
  return { contents, wide };
}

/** For the thread that receives the parcel: mends its contents in place. */
export function unpack<Contents>({ contents, wide }: Parcel<Contents>): Contents {
  if (wide.length === 0) return contents;
  const whole = new Map(
    wide.map(({ view, byteOffset, byteLength }) => {
      const View = view.constructor as ViewConstructor;
      return [view, new View(view.buffer, byteOffset, byteLength / (View.BYTES_PER_ELEMENT ?? 1))];
    }),
  );
  return replaceViews(contents, (view) => whole.get(view) ?? view);
}

/** Immutable state with watchers. Changes made in one task are reported together, in a microtask. */
export class Store<State extends object> {
  state: State;
  private readonly watchers: (() => void)[] = [];
  private scheduled = false;

  constructor(initial: State) {
    this.state = initial;
  }

  set(patch: Partial<State>): void {
    this.state = { ...this.state, ...patch };
    if (this.scheduled) return;
    this.scheduled = true;
    queueMicrotask(() => {
      this.scheduled = false;
      for (const watcher of this.watchers) watcher();
    });
  }

  /** Calls `react` now, and whenever one of the selected values is no longer the same object. */
  watch(select: (state: State) => unknown[], react: (state: State) => void): void {
    let seen: unknown[] | undefined;
    const watcher = (): void => {
      const current = select(this.state);
      if (seen?.every((value, index) => Object.is(value, current[index]))) return;
      seen = current;
      react(this.state);
    };
    this.watchers.push(watcher);
    watcher();
  }
}

export const sameJson = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** `next`, but with each value of `previous` that is equal, so that its watchers stay quiet. */
export function keepingEqual<Value extends object>(previous: Value, next: Value): Value {
  const keys = Object.keys(next) as (keyof Value)[];
  const changed = keys.filter((key) => !sameJson(previous[key], next[key]));
  return changed.length === 0 ? previous : { ...previous, ...Object.fromEntries(changed.map((k) => [k, next[k]])) };
}

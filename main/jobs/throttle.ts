export interface Throttled<Value> {
  send(value: Value): void;
  /** Delivers the value that is being held back, if any. */
  flush(): void;
}

/** Delivers at most one value in each interval. Works from a loop that never yields, too. */
export function throttle<Value>(
  deliver: (value: Value) => void,
  intervalMs: number,
): Throttled<Value> {
  let deliveredAt = -Infinity;
  let held: { value: Value } | undefined;
  let timer: NodeJS.Timeout | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (!held) return;
    deliveredAt = performance.now();
    deliver(held.value);
    held = undefined;
  }

  function send(value: Value): void {
    held = { value };
    const wait = deliveredAt + intervalMs - performance.now();
    if (wait <= 0) flush();
    else timer ??= setTimeout(flush, wait);
  }

  return { send, flush };
}

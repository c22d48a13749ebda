import type { JobContext } from "./context";

const slots = new Map<string, { key: string | number; value: Promise<unknown> }>();

/** A value that could not be made is not kept. */
export const remember: JobContext["remember"] = <Value>(
  slot: string,
  key: string | number,
  make: () => Value | Promise<Value>,
) => {
  let entry = slots.get(slot);
  if (entry?.key !== key) {
    const made = (entry = { key, value: Promise.resolve().then(make) });
    slots.set(slot, made);
    made.value.catch(() => slots.get(slot) === made && slots.delete(slot));
  }
  return entry.value as Promise<Value>;
};

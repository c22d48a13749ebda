import type { Runtime } from "./runtime";

const MOST_LINES = 1_000_000;
const MOST_CHARACTERS = 50_000_000;

/** By list of lines, which may outlast a runtime. */
const lengths = new WeakMap<string[], number>();

/** For a host that does not take lines as they come. */
export function keepPrinted(runtime: Runtime, line: string): void {
  const { printed } = runtime;
  const length = (lengths.get(printed) ?? 0) + line.length;
  lengths.set(printed, length);
  if (printed.length < MOST_LINES && length <= MOST_CHARACTERS) return void printed.push(line);
  const message = "Printed lines are left out, past the first million or 50 million characters.";
  runtime.warn(message, "left-out");
}

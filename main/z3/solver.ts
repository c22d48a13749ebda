// Z3 as core's `Solver`. Nothing of it is loaded before the first commands are run.
import type { Solver } from "../../core/rules";

/** `script` is the built `z3.worker`. */
export const z3At = (script: URL): Solver => ({
  open: async (signal) => (await import("./session")).openSession(script, signal),
});

export const z3 = z3At(new URL("./z3.worker.js", import.meta.url));

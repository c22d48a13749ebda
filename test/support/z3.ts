import { z3At } from "../../main/z3/solver";

/** The solver, for code that runs from its sources. It needs a build. */
export const z3 = z3At(new URL("../../dist/node/z3.worker.js", import.meta.url));

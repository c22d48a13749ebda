import type { Builtin } from "../machine/instructions";
import { CONTROL_BUILTINS } from "./controlBuiltins";
import { DATABASE_BUILTINS } from "./databaseBuiltins";
import { LIST_BUILTINS } from "./listBuiltins";
import { OUTPUT_BUILTINS } from "./outputBuiltins";
import { TERM_BUILTINS } from "./termBuiltins";
import { TEXT_BUILTINS } from "./textBuiltins";

/** The predicates that are written in TypeScript, by `name/arity`. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...CONTROL_BUILTINS,
    ...DATABASE_BUILTINS,
    ...LIST_BUILTINS,
    ...OUTPUT_BUILTINS,
    ...TERM_BUILTINS,
    ...TEXT_BUILTINS,
  }),
);

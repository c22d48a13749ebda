import type { EngineName } from "../language/engines";
import { BACKWARD } from "./backward/backward";
import type { Engine } from "../runtime/engine";
import { FORWARD } from "./forward";
import { FUZZY } from "./fuzzy/fuzzyEngine";
import { LITE } from "./lite/lite";
import { MUTEX } from "./mutEx";
import { POLICY } from "./policy";
import { PREDICATE } from "./predicate/predicateEngine";
import { RETE } from "./rete/rete";
import { SCRIPT } from "./script";

/** The run-time halves of the built-in engines. */
export const BUILT_IN_ENGINES: ReadonlyMap<string, Engine> = new Map(
  Object.entries({
    Script: SCRIPT,
    Forward: FORWARD,
    MutEx: MUTEX,
    Policy: POLICY,
    Backward: BACKWARD,
    Fuzzy: FUZZY,
    PatternMatch: RETE,
    PatternMatchRete: RETE,
    PatternMatchLite: LITE,
    Predicate: PREDICATE,
  } satisfies Record<EngineName, Engine>),
);

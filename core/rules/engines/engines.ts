import type { EngineName } from "../language/engines";
import { BACKWARD } from "./backward/backward";
import type { Engine } from "../runtime/engine";
import { FORWARD } from "./forward/forward";
import { FUZZY } from "./fuzzy/fuzzy";
import { LITE } from "./lite/lite";
import { MUTEX } from "./mutEx/mutEx";
import { POLICY } from "./policy/policy";
import { PREDICATE } from "./predicate/predicate";
import { RETE } from "./rete/rete";
import { SCRIPT } from "./script/script";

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

import { type EngineName, TABLE_ENGINE } from "../language/engines";
import { warnOfSuspects } from "../runtime/blankCells";
import type { Engine } from "../runtime/engine";
import { BACKWARD } from "./backward/backward";
import { bestAmong } from "./forward/bestAmong";
import { FORWARD } from "./forward/forward";
import { FUZZY } from "./fuzzy/fuzzy";
import { LITE } from "./lite/lite";
import { MUTEX } from "./mutEx/mutEx";
import { UnknownMatches } from "./patterns/unknownMatches";
import { POLICY } from "./policy/policy";
import { PREDICATE } from "./predicate/predicate";
import { RETE } from "./rete/rete";
import { SCRIPT } from "./script/script";
import { scriptWhen } from "./script/scriptWhen";
import { TABLE } from "./table/table";

/** The run-time halves of the built-in engines. The command loads each when it is asked for. */
export const BUILT_IN_ENGINES: ReadonlyMap<string, () => Engine> = new Map(
  Object.entries({
    Script: () => SCRIPT,
    Forward: () => FORWARD,
    MutEx: () => MUTEX,
    Policy: () => POLICY,
    Backward: () => BACKWARD,
    Fuzzy: () => FUZZY,
    PatternMatch: () => RETE,
    PatternMatchRete: () => RETE,
    PatternMatchLite: () => LITE,
    Predicate: () => PREDICATE,
    [TABLE_ENGINE]: () => TABLE,
  } satisfies Record<EngineName, () => Engine>),
);

/** Run-time helpers of engines, which generated code reaches as `rt.kit`. One that loads late is behind a call. */
export const KIT = { scriptWhen, UnknownMatches, warnOfSuspects, findsBest: () => bestAmong };

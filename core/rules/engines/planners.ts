import type { Planner } from "../compiler/compiler";
import { TABLE_ENGINE } from "../language/engines";
import { BACKWARD_PLANNER } from "./backward/planner";
import { FUZZY_PLANNER } from "./fuzzy/planner";
import { LITE_PLANNER } from "./lite/planner";
import { PREDICATE_PLANNER } from "./predicate/planner";
import { RETE_PLANNER } from "./rete/planner";
import { SCRIPT_PLANNER } from "./script/planner";
import { TABLE_PLANNER } from "./table/planner";

/** The compile-time halves of those built-in engines that have one. */
export const PLANNERS = new Map<string, Planner>([
  ["Script", SCRIPT_PLANNER],
  ["Backward", BACKWARD_PLANNER],
  ["PatternMatch", RETE_PLANNER],
  ["PatternMatchRete", RETE_PLANNER],
  ["PatternMatchLite", LITE_PLANNER],
  ["Fuzzy", FUZZY_PLANNER],
  ["Predicate", PREDICATE_PLANNER],
  [TABLE_ENGINE, TABLE_PLANNER],
]);

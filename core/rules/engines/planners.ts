import type { Planner } from "../compiler/compiler";
import { TABLE_ENGINE } from "../language/engines";
import { inRankOrder } from "../language/rank";
import { BACKWARD_PLANNER } from "./backward/planner";
import { FORWARD_PLANNER } from "./forward/planner";
import { FUZZY_PLANNER } from "./fuzzy/planner";
import { LITE_PLANNER } from "./lite/planner";
import { PREDICATE_PLANNER } from "./predicate/planner";
import { RETE_PLANNER } from "./rete/planner";
import { SCRIPT_PLANNER } from "./script/planner";
import { planSieve } from "./sieve/planner";
import { TABLE_PLANNER } from "./table/planner";

/** The compile-time halves of those built-in engines that have one, loaded as the others are. */
export const PLANNERS = new Map<string, () => Planner>([
  ["Script", () => SCRIPT_PLANNER],
  ["Forward", () => FORWARD_PLANNER],
  ["MutEx", () => ({ plan: (block, compiler) => planSieve(inRankOrder(block), compiler) })],
  ["Backward", () => BACKWARD_PLANNER],
  ["PatternMatch", () => RETE_PLANNER],
  ["PatternMatchRete", () => RETE_PLANNER],
  ["PatternMatchLite", () => LITE_PLANNER],
  ["Fuzzy", () => FUZZY_PLANNER],
  ["Predicate", () => PREDICATE_PLANNER],
  [TABLE_ENGINE, () => TABLE_PLANNER],
]);

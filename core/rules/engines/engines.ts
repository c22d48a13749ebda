import { BACKWARD } from "./backward/backward";
import type { Engine } from "./engine";
import { FORWARD } from "./forward";
import { FUZZY } from "./fuzzy/fuzzyEngine";
import { lite } from "./lite/lite";
import { MUTEX } from "./mutEx";
import { POLICY } from "./policy";
import { PREDICATE } from "./predicate/predicateEngine";
import { rete } from "./rete/rete";
import { SCRIPT } from "./script";

/** The run-time halves of the built-in engines. */
export const ENGINES = new Map<string, Engine>([
  ["Script", SCRIPT],
  ["Forward", FORWARD],
  ["MutEx", MUTEX],
  ["Policy", POLICY],
  ["Backward", BACKWARD],
  ["PatternMatch", rete],
  ["PatternMatchRete", rete],
  ["PatternMatchLite", lite],
  ["Fuzzy", FUZZY],
  ["Predicate", PREDICATE],
]);

import { countOf, ReckonError, type Remedy } from "../../base";
import { describeRule } from "../language/checked";
import { LimitError, RuleError } from "./errors";
import type { LiveRule } from "./program";
import type { Runtime } from "./runtime";
import { describeValue } from "./text";
import { MAX_FACTS } from "./workingMemory";

const BUSIEST_SHOWN = 3;

/** Names the rules that fired most in this cycle. */
function limitError(runtime: Runtime, limit: string, unit: string, remedy: Remedy): LimitError {
  const { rules, fired, firedBefore } = runtime;
  const countFor = ({ index }: LiveRule): number => fired[index] - firedBefore[index];
  // A rule that is still in its only firing is the one that loops: others that fired once are not.
  const least = runtime.rule && countFor(runtime.rule) === 1 ? 2 : 1;
  const busiest = rules
    .map((rule) => ({ rule, count: countFor(rule) }))
    .filter(({ count }) => count >= least)
    .sort((a, b) => b.count - a.count)
    .slice(0, BUSIEST_SHOWN)
    .map(({ rule, count }) => `${describeRule(rule)} (${countOf(count, "time")})`);
  const where = runtime.rule ? ` in ${describeRule(runtime.rule)}` : "";
  const most = busiest.length > 0 ? ` Fired most: ${busiest.join(", ")}.` : "";
  const reason = `The run passed its limit of ${limit}${where}.${most}`;
  return new LimitError(reason, {
    line: (runtime.rule ?? runtime.block)?.line,
    code: `${unit}-limit`,
    remedies: [remedy],
  });
}

export function stepLimit(runtime: Runtime): LimitError {
  return limitError(runtime, countOf(runtime.maxSteps, "step"), "step", {
    text: "Look for a rule or loop that never stops, or raise the step limit.",
    options: { maxSteps: null },
  });
}

export function memoryLimit(runtime: Runtime, bytes: number): LimitError {
  const amount = `${countOf(Math.round(bytes / 1e6), "MB", "MB")} of memory`;
  return limitError(runtime, amount, "memory", {
    text: "Look for a list, a text, a series or facts that grow without end.",
  });
}

export function tooManyFacts(runtime: Runtime): never {
  throw limitError(runtime, countOf(MAX_FACTS, "fact"), "fact", {
    text: "Look for a rule that asserts without end.",
  });
}

/** JavaScript's own limits, which a ruleset can reach, in its author's terms. */
function translate(error: RangeError, line: number | undefined): ReckonError | undefined {
  if (/call stack/i.test(error.message)) {
    const hint = "Check that every recursion comes to an end.";
    return new ReckonError("Calls, goals or objects are nested too deeply.", { line, hint });
  }
  if (!/string length/i.test(error.message)) return undefined;
  return new ReckonError("A text has grown too long.", { line });
}

/** An error with the rule, the line and the facts that were running when it was thrown. */
export function locate(thrown: unknown, { rule, block, facts, line }: Runtime): unknown {
  if (thrown instanceof RuleError || thrown instanceof LimitError) return thrown;
  const error = thrown instanceof RangeError ? translate(thrown, rule?.line) : thrown;
  if (!(error instanceof ReckonError)) return thrown;
  const given = facts?.length ? ` for ${facts.map(describeValue).join(", ")}` : "";
  const context = rule?.label !== undefined || (rule && given) ? describeRule(rule) + given : "";
  return new RuleError(context ? `In ${context}: ${error.reason}` : error.reason, {
    ...error.place,
    line: error.place.line || line || (rule ?? block)?.line,
    code: error.code,
    remedies: error.remedies,
  });
}

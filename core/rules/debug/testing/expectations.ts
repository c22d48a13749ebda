import { ReckonError } from "../../../base/errors";
import { suggestName } from "../../../base/suggest";
import type { Ruleset, Variable } from "../../language/checked";
import { type Json, parseJson, readAs, toJson } from "../../runtime/outside";
import { findClass } from "../../run/facts";
import type { RunResult } from "../../run/ruleRun";
import type { Runtime } from "../../runtime/runtime";
import type { TestCase, TestFailure } from "../views/testing";

type Differences = TestFailure["differences"];

const RESULTS = ["outputs", "fired", "printed", "solutions", "facts"];
const RELATIVE_TOLERANCE = 1e-9;
/** The Fuzzy engine promises no more than this share of an output's range. */
const FUZZY_TOLERANCE = 1e-3;

/** What a run gave that a case did not expect. Throws if the case names something that does not exist. */
export function differencesFrom(
  expect: TestCase["expect"],
  ruleset: Ruleset,
  runtime: Runtime,
  result: RunResult,
): Differences {
  const differ = (
    name: string,
    expected: Json,
    actual: Json,
    fits = agrees(expected, actual),
  ): Differences => (fits ? [] : [{ name, expected, actual }]);
  return Object.entries(expect).flatMap(([name, expected]): Differences => {
    const index = runtime.self.indices.get(name);
    if (index !== undefined) {
      const variable = ruleset.variables[index];
      const actual = Object.hasOwn(result.outputs, name)
        ? result.outputs[name]
        : toJson(runtime.variables[index]);
      const wanted = asTypeOf(variable, expected, actual, runtime);
      const slack = variable.fuzzy
        ? FUZZY_TOLERANCE * (variable.fuzzy.high - variable.fuzzy.low)
        : 0;
      return differ(name, wanted, actual, agrees(wanted, actual, slack));
    }
    if (!RESULTS.includes(name)) {
      const hint = suggestName(name, [
        ...ruleset.variables.map((variable) => variable.name),
        ...RESULTS,
      ]);
      throw new ReckonError(`The case expects "${name}", which is not a variable.`, { hint });
    }
    if (name === "printed" || name === "solutions") return differ(name, expected, result[name]);
    if (typeof expected !== "object" || expected === null || Array.isArray(expected)) {
      throw new ReckonError(`"${name}" must be an object.`);
    }
    if (name === "outputs") return differencesFrom(expected, ruleset, runtime, result);
    return Object.entries(expected).flatMap(([key, wanted]) => {
      if (name === "fired") return differ(`fired ${key}`, wanted, firedCount(result, key));
      const facts = runtime.memory
        .instances(findClass(runtime.outline, key).index)
        .map((fact) => toJson(fact));
      return differ(
        `facts ${key}`,
        wanted,
        facts,
        agrees(
          wanted,
          facts.map((fact, at) => partOf(fact, (wanted as Json[] | null)?.[at])),
        ),
      );
    });
  });
}

function firedCount({ fired }: RunResult, label: string): number {
  if (Object.hasOwn(fired, label)) return fired[label];
  throw new ReckonError(`There is no rule "${label}".`, {
    hint: suggestName(label, Object.keys(fired)),
  });
}

/** An expected fact need list only the fields that matter. */
function partOf(fact: Json, wanted: Json | undefined): Json {
  if (typeof wanted !== "object" || wanted === null) return fact;
  return Object.fromEntries(
    Object.entries(fact as Record<string, Json>).filter(([field]) => Object.hasOwn(wanted, field)),
  );
}

/** A cell is text or a number, whatever it stands for. One that cannot be read is simply wrong. */
function asTypeOf(variable: Variable, expected: Json, actual: Json, runtime: Runtime): Json {
  if (variable.type.kind === "object") {
    if (typeof actual === "string")
      return typeof expected === "number" ? String(expected) : expected;
    return typeof expected === "string" ? toJson(parseJson(expected) ?? expected) : expected;
  }
  if (expected === null && actual === "") return actual; // a blank cell cannot tell the two apart
  try {
    return toJson(readAs(expected, variable, runtime));
  } catch {
    return expected;
  }
}

/** Equality of JSON values, with numbers allowed to differ by rounding. */
export function agrees(a: Json, b: Json, slack = 0): boolean {
  if (typeof a === "number" && typeof b === "number") {
    const isExact = Number.isInteger(a) && Number.isInteger(b);
    return (
      Math.abs(a - b) <=
      Math.max(slack, isExact ? 0 : RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b)))
    );
  }
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const [ours, theirs] = [Object.entries(a), new Map(Object.entries(b))];
  const isAlike = Array.isArray(a) === Array.isArray(b) && ours.length === theirs.size;
  return (
    isAlike && ours.every(([key, value]) => theirs.has(key) && agrees(value, theirs.get(key)!))
  );
}

import type { Json, RuleRun, Ruleset, RunResult } from "../../../../core/rules";
import { fieldsWithAllDigits, ruleName, toJson, withAllDigits } from "../../../../core/rules";
import type { Excerpt, RunReport } from "../../../ipc/calls/runs";

const MOST_LINES = 2000;
const MOST_OBJECTS = 100;
const LONGEST_TEXT = 2000;

export function emptyReport(): RunReport {
  const printed = { count: 0, shown: [] };
  return {
    outputs: [],
    rules: [],
    printed,
    facts: [],
    notices: [],
    rowCount: 0,
    seconds: 0,
    sources: [],
  };
}

function cut(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** A value that is too big to show becomes the start of its text. */
export function small(value: Json): Json {
  if (typeof value === "string") return cut(value);
  let left = LONGEST_TEXT + 1;
  const text = JSON.stringify(value, (_, part: unknown) => {
    if (left <= 0) return undefined;
    const start = typeof part === "string" || Array.isArray(part) ? part.slice(0, left) : part;
    left -= typeof start === "string" ? start.length + 1 : 1;
    return start;
  });
  return text.length > LONGEST_TEXT ? cut(text) : value;
}

function smallParts(object: Json): Json {
  return Object.fromEntries(Object.entries(object!).map(([name, v]) => [name, small(v as Json)]));
}

function excerpt<From, To>(all: From[], most: number, show: (each: From) => To): Excerpt<To> {
  return { count: all.length, shown: all.slice(0, most).map(show) };
}

/** Counts a line that a run prints, and keeps it if it is among the first. */
export function notePrinted(printed: RunReport["printed"], line: string): void {
  if (printed.count++ < MOST_LINES) printed.shown.push(cut(line));
}

/** As much of a run, finished or not, as the window shows. */
export function reportOf(run: RuleRun, result: RunResult, ruleset: Ruleset): RunReport {
  const { memory } = run.instance.runtime;
  const fired = run.firedCounts();
  const hasGoal = ruleset.blocks.some(({ goal }) => goal !== undefined);
  return {
    ...emptyReport(),
    outputs: ruleset.outputs.map((output) => {
      const { name, type } = ruleset.variables[output];
      return [name, small(withAllDigits(result.outputs[name], type, ruleset))];
    }),
    rules: ruleset.rules.map((rule) => ({
      name: ruleName(rule),
      line: rule.line,
      fired: fired[rule.index],
      isListed: rule.label !== undefined || ["if", "policy", "when"].includes(rule.body.kind),
    })),
    solutions: hasGoal ? excerpt(result.solutions, MOST_OBJECTS, smallParts) : undefined,
    facts: ruleset.classes
      .map(({ name, index, fields }) => ({
        name,
        ...excerpt(memory.instances(index), MOST_OBJECTS, (fact) =>
          smallParts(fieldsWithAllDigits(toJson(fact), fields, ruleset)),
        ),
      }))
      .filter(({ count }) => count > 0),
    notices: result.notices,
  };
}

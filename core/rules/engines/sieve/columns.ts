/** Finds in rules' conditions the comparisons with constants, which an index can answer. */
import { parseDate } from "../../../data";
import type { Code, Compiler } from "../../compiler/compiler";
import type { Comparison, Expression } from "../../language/checked";
import { COMPARISONS } from "../../language/logic";
import { conjunctsOf } from "../../language/walk";
import { isScalar } from "../../runtime/values";
import { keysOf, nextNumber, type Spans } from "./keys";

type Constant = number | string;

/** What a condition asks of one subject. It is unknown just when the subject is. */
type Test =
  | { kind: "compare"; operator: Comparison; value: Constant }
  | { kind: "and" | "or" | "not"; parts: Test[] };

/** A variable, a local or a field, and what rules ask of it. */
export interface Column {
  subject: Expression;
  /** Sorted. */
  texts: string[];
  /** By the place of a rule: where its tests hold, and the parts of its condition that they are. */
  tests: Map<number, Spans & { parts: Expression[] }>;
}

interface Found {
  subject: Expression;
  tests: Map<number, { test: Test; part: Expression }[]>;
  texts: Set<string>;
}

/** The most tested first. Where one of a rule's tests is false, judging the rule gives just that. */
export function columnsOf(
  conditions: readonly (Expression | undefined)[],
  compiler: Compiler,
): Column[] {
  const found = new Map<Code, Found>();
  conditions.forEach((condition, place) => {
    for (const part of conjunctsOf(condition)) {
      // A later test must not rule out a rule whose judging would have failed here.
      if (!addTest(part, place, found, compiler) && compiler.canFail(part)) break;
    }
  });
  const columns = [...found.values()].map(({ subject, ...column }): Column => {
    const texts = [...column.texts].sort();
    const keys = keysOf(texts);
    const isWhole = !["double", "decimal"].includes(subject.type.kind);
    const tests: Column["tests"] = new Map();
    for (const [place, own] of column.tests) {
      const { startsInside, ends } = spansOf(
        { kind: "and", parts: own.map(({ test }) => test) },
        keys,
        isWhole,
      );
      tests.set(place, { startsInside, ends, parts: own.map(({ part }) => part) });
    }
    return { subject, texts, tests };
  });
  return columns.filter(({ tests }) => tests.size > 0).sort((a, b) => b.tests.size - a.tests.size);
}

/** The parts of a rule's condition that the columns leave to be tested. */
export function restOf(
  condition: Expression,
  place: number,
  columns: readonly Column[],
): Expression[] {
  return conjunctsOf(condition).filter(
    (part) =>
      !(part.kind === "literal" && part.value === true) &&
      !columns.some(({ tests }) => tests.get(place)?.parts.includes(part)),
  );
}

/** Files a condition under its subject, if it has only one and compares that with constants. */
function addTest(
  condition: Expression,
  place: number,
  columns: Map<Code, Found>,
  compiler: Compiler,
): boolean {
  let column: Found | undefined;
  const compare = (
    subject: Expression,
    operator: Comparison,
    value?: Constant,
  ): Test | undefined => {
    if (value === undefined || !isScalar(subject.type) || !isSubject(subject)) return undefined;
    const code = compiler.expression(subject);
    if (!columns.has(code)) columns.set(code, { subject, tests: new Map(), texts: new Set() });
    if ((column ??= columns.get(code)!) !== columns.get(code)) return undefined;
    if (typeof value === "string") column.texts.add(value);
    return { kind: "compare", operator, value };
  };
  const read = (part: Expression): Test | undefined => {
    if (part.kind === "compare") {
      const { left, operator, right } = part;
      return (
        compare(left, operator, constantOf(right)) ??
        compare(right, COMPARISONS[operator].mirrored, constantOf(left))
      );
    }
    if (part.kind !== "and" && part.kind !== "or" && part.kind !== "not")
      return part.type.kind === "boolean" ? compare(part, "==", 1) : undefined;
    const parts = ("operand" in part ? [part.operand] : part.operands).map(read);
    return parts.every((each) => each !== undefined) ? { kind: part.kind, parts } : undefined;
  };
  const test = read(condition);
  if (test)
    column!.tests.set(place, [...(column!.tests.get(place) ?? []), { test, part: condition }]);
  return test !== undefined;
}

function isSubject(part: Expression): boolean {
  if (part.kind === "field") return isSubject(part.object);
  return part.kind === "variable" || part.kind === "local";
}

/** Booleans and dates are numbers here. */
function constantOf(part: Expression): Constant | undefined {
  if (part.kind === "literal") {
    if (part.value === null || !isScalar(part.type)) return undefined;
    if (typeof part.value === "string") return part.value;
    return Math.abs(Number(part.value)) < Number.MAX_VALUE ? Number(part.value) : undefined;
  }
  if (part.kind !== "cast" || part.type.kind !== "date") return undefined;
  const text = constantOf(part.operand);
  const time = typeof text === "string" && /^\d{4}-/.test(text) ? parseDate(text) : NaN;
  return Number.isNaN(time) ? undefined : time;
}

function spansOf(test: Test, keys: Map<string, number>, isWhole: boolean): Spans {
  if (test.kind === "compare") {
    const { operator, value } = test;
    const at = typeof value === "string" ? keys.get(value)! : value;
    const past = isWhole && Number.isSafeInteger(at) ? at + 1 : nextNumber(at);
    const isEquality = operator === "==" || operator === "!=";
    const ends = isEquality ? [at, past] : operator === "<" || operator === ">=" ? [at] : [past];
    return { startsInside: operator === "!=" || operator.startsWith("<"), ends };
  }
  const parts = test.parts.map((part) => spansOf(part, keys, isWhole));
  if (test.kind === "not") return { ...parts[0], startsInside: !parts[0].startsInside };
  if (parts.length === 1) return parts[0];
  const needed = test.kind === "and" ? parts.length : 1;
  const steps = parts
    .flatMap(({ startsInside, ends }) =>
      ends.map((end, at) => ({ end, by: (at % 2 === 0) === startsInside ? -1 : 1 })),
    )
    .sort((a, b) => a.end - b.end);
  let depth = parts.filter(({ startsInside }) => startsInside).length;
  const whole: Spans = { startsInside: depth >= needed, ends: [] };
  for (const { end, by } of steps) {
    if (depth >= needed === (depth += by) >= needed) continue;
    if (whole.ends.at(-1) === end) whole.ends.pop();
    else whole.ends.push(end);
  }
  return whole;
}

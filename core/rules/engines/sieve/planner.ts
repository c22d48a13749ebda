/** Turns the comparisons with constants in a block's conditions into the boxes of a `BoxIndex`. */
import { parseDate } from "../../../data";
import { type Code, type Compiler, LITERAL } from "../../compiler/compiler";
import { emitStore } from "../../compiler/statements";
import type { Comparison, Expression, Rule, Statement } from "../../language/checked";
import { COMPARISONS } from "../../language/logic";
import {
  actionsOf,
  conditionsOf,
  conjunctsOf,
  containsPart,
  expressionsOf,
  hasEffect,
  hasTrait,
} from "../../language/walk";
import { isScalar } from "../../runtime/values";
import { nextNumber } from "./boxIndex";

const FEWEST_RULES = 12;
/** Sets of columns are bits of a small integer. */
const MOST_COLUMNS = 30;

type Constant = number | string;

/** What a condition asks of one subject. It is unknown just when the subject is. */
type Test =
  | { kind: "compare"; operator: Comparison; value: Constant }
  | { kind: "and" | "or" | "not"; parts: Test[] };

interface Column {
  subject: Expression;
  /** By the place of a rule. */
  tests: Map<number, Test[]>;
  texts: Set<string>;
}

/** Numbers in stretches: each end is the first number on the other side. */
interface Spans {
  startsInside: boolean;
  ends: number[];
}

/** A `SievePlan` for rules that are judged in this order, or `null` if they have to be tried in turn. */
export function planSieve(rules: readonly Rule[] | undefined, compiler: Compiler): Code {
  if (!rules || rules.length < FEWEST_RULES || compiler.isObserved) return "null";
  const { ruleset } = compiler;
  const mayRecur = ruleset.blocks[rules[0].block].pure;
  const interferes = (part: Expression): boolean =>
    hasEffect(part, ruleset) || (mayRecur && part.kind === "callBlock");
  const found = new Map<Code, Column>();
  const isExact = rules.map(() => true);
  for (const [place, { body }] of rules.entries()) {
    const [condition] = conditionsOf(body);
    if (!condition || containsPart(condition, interferes)) return "null";
    for (const conjunct of conjunctsOf(condition)) {
      if (conjunct.kind === "literal" && conjunct.value === true) continue;
      if (addTest(conjunct, place, found, compiler)) continue;
      isExact[place] = false;
      // A later test must not rule out a rule whose judging would have failed here.
      if (compiler.canFail(conjunct)) break;
    }
  }
  const columns = [...found.values()].sort((a, b) => b.tests.size - a.tests.size);
  for (const { tests } of columns.splice(MOST_COLUMNS))
    for (const place of tests.keys()) isExact[place] = false;
  if (columns.length === 0) return "null";

  const texts = columns.map((column) => [...column.texts].sort());
  const keys = texts.map((sorted) => new Map(sorted.map((text, at) => [text, 2 * at + 1])));
  const boxes: number[] = [];
  const starts: number[] = [];
  const [acts, words] = [new Map<Code, number>(), new Map<string, number>()];
  isExact.forEach((exact, place) => {
    const start = boxes.push(0, place, Number(exact)) - 3;
    starts.push(start);
    columns.forEach(({ tests, subject }, column) => {
      const parts = tests.get(place);
      if (!parts) return;
      const isWhole = !["double", "decimal"].includes(subject.type.kind);
      const { startsInside, ends } = spansOf({ kind: "and", parts }, keys[column], isWhole);
      boxes.push(column, 2 * ends.length + Number(startsInside));
      for (const end of ends) boxes.push(end);
    });
    const end = (boxes[start] = boxes.length);
    boxes.push(rules[place].index, 0);
    const act = actionsCode(rules[place], compiler).replace(LITERAL, (literal) => {
      const isText = literal.startsWith('"');
      const length = boxes.push(
        isText ? numberOf(JSON.parse(literal) as string, words) : Number(literal),
      );
      const read = `$data[$at+${length - 1 - end}]`;
      return isText ? `$words[${read}]` : read;
    });
    boxes[end + 1] = numberOf(act, acts);
  });
  const subjects = columns.map(({ subject }) => compiler.expression(subject));
  const isUniform = !isExact.includes(false) && rules.every((rule) => actsLike(rule, rules[0]));
  return [
    `{read:()=>{let t;return [${subjects.join()}];},isUniform:${isUniform},`,
    `acts:[${[...acts.keys()].map((act) => `($data,$at,$words)=>{let t;${act}}`).join(",\n")}],`,
    `load:()=>${compiler.literal({ texts, words: [...words.keys()], starts, boxes })}}`,
  ].join("");
}

function numberOf<Key>(key: Key, numbers: Map<Key, number>): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key)!;
}

function actionsCode({ body, index }: Rule, compiler: Compiler): Code {
  return compiler.statements(body.kind === "if" ? body.actions : actionsOf(body), {
    assign: (variable, value, line) =>
      `${emitStore(compiler.ruleset.variables[variable], value, line, index)}rt.assignments++;`,
  });
}

/** Files a condition under its subject, if it has only one and compares that with constants. */
function addTest(
  condition: Expression,
  place: number,
  columns: Map<Code, Column>,
  compiler: Compiler,
): boolean {
  let column: Column | undefined;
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
  if (test) column!.tests.set(place, [...(column!.tests.get(place) ?? []), test]);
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

/**
 * Whether the rule surely assigns just what the other does, and switches nothing off. Of such rules,
 * only the first that is unknown can come up in a warning.
 */
function actsLike({ writes, body }: Rule, other: Rule): boolean {
  const meddles = (part: Expression): boolean =>
    part.kind === "callBlock" || hasTrait(part, "callsBlock") || hasTrait(part, "switchesRule");
  const isSure = (action: Statement): boolean =>
    (action.kind === "assign" || action.kind === "evaluate" || writes.length === 0) &&
    !expressionsOf(action).some((value) => containsPart(value, meddles));
  return (
    writes.length === other.writes.length &&
    writes.every((variable) => other.writes.includes(variable)) &&
    actionsOf(body).every(isSure)
  );
}

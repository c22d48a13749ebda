// The value of an expression in a run: its order, its short circuits and its errors.
import { type Formula, typeOf } from "../../../formula";
import type { Expression } from "../../language/checked";
import { operandsOf } from "../../language/walk";
import { callBuiltin } from "./builtins";
import { asType, cast, isSimple, overAll, sameValues, unknownness, wordOf } from "./conversions";
import type { Cycle } from "./cycle";
import { constantOf, FALSE, isNull, NULL, TRUE } from "./graph";
import { itemAt, newList } from "./lists";
import { applied } from "./operators";
import { partOf } from "./resources";
import { areAlike, either, isFormula, type Plain, type Value } from "./values";

type Kind<Name extends Expression["kind"]> = Expression & { kind: Name };

export function valueOf(cycle: Cycle, expression: Expression): Value {
  cycle.spend();
  return asType(cycle, worked(cycle, expression), expression.type);
}

/** Of an expression with a simple type. */
export function formulaOf(cycle: Cycle, expression: Expression): Formula {
  const value = valueOf(cycle, expression);
  return isFormula(value) ? value : cycle.refuseValue(value);
}

function chain(cycle: Cycle, { kind, operands }: Kind<"and" | "or">): Formula {
  const { graph } = cycle;
  const truths: Formula[] = [];
  let isOpen: Formula = TRUE;
  for (const operand of operands) {
    const last = truths.at(-1);
    if (last !== undefined)
      isOpen = graph.and(
        isOpen,
        graph.not(kind === "or" ? graph.holds(last) : graph.isFalse(last)),
      );
    if (isOpen === FALSE) break;
    truths.push(cycle.where(isOpen, () => formulaOf(cycle, operand))!);
  }
  return graph.chain(kind, truths);
}

function worked(cycle: Cycle, expression: Expression): Value {
  const { graph, ruleset } = cycle;
  switch (expression.kind) {
    case "literal": {
      const { value } = expression;
      if (typeof value === "boolean") return value ? TRUE : FALSE;
      return typeof value === "string" ? { text: value } : (value ?? NULL);
    }
    case "variable":
      return cycle.read(cycle.variables[expression.variable]);
    case "local": {
      const cell = cycle.frame?.locals.get(expression.local);
      return cell ? cycle.read(cell) : NULL;
    }
    case "this":
      return { kind: "this" };
    case "and":
    case "or":
      return chain(cycle, expression as Kind<"and" | "or">);
    case "conditional":
      return choice(cycle, expression);
    case "builtin":
      if (expression.id === "orNull") {
        const { result, fails } = cycle.attempt(() => valueOf(cycle, expression.arguments[0]));
        return either(graph, fails, NULL, result);
      }
  }
  const values = operandsOf(expression).map((operand) => valueOf(cycle, operand));
  const [first, second] = values;
  cycle.at(expression);
  switch (expression.kind) {
    case "builtin":
      return callBuiltin(cycle, expression, values);
    case "callBlock":
      return cycle.call(ruleset.blocks[expression.block], values);
    case "callHost":
      return cycle.refuse(
        `${ruleset.functions[expression.function].name} is a function of the host.`,
      );
    case "is":
      return cycle.refuse("This tests a fuzzy set.");
    case "list":
      return newList(cycle, values);
    case "newList": {
      const length = constantOf(first as Formula);
      if (length !== 0) return cycle.refuse("This makes a list of a given length.");
      return newList(cycle, []);
    }
    case "new":
      return newStruct(cycle, expression, values);
    case "cast":
      return isSimple(expression.type.kind) && expression.operand.type.kind === expression.type.kind
        ? first
        : cast(cycle, first, expression.type);
    case "field":
      return cycle.over(first, (object) => {
        if (isNull(object as Formula)) return NULL;
        const isStruct = !isFormula(object) && object.kind === "struct";
        return isStruct ? cycle.read(object.fields[expression.field]) : cycle.refuseValue(object);
      });
    case "member":
      return cycle.over(first, (object) => member(cycle, object, expression.name));
    case "index": {
      const item = overAll(cycle, values, ([object, key]) => indexed(cycle, object, key));
      return expression.type.kind === "list" ? item : cast(cycle, item, expression.type);
    }
    case "isNull": {
      const isUnknown = unknownness(cycle, first);
      return expression.negated ? graph.not(isUnknown) : isUnknown;
    }
  }
  if (expression.kind === "arithmetic" && expression.type.kind === "string")
    return graph.call("concat", wordOf(cycle, first), wordOf(cycle, second));
  return overAll(cycle, values, (args) => {
    if (args.every(isFormula)) return applied(cycle, expression, args);
    if (expression.kind !== "compare" || !["==", "!="].includes(expression.operator))
      return cycle.refuseValue(first);
    const isSame = sameValues(cycle, args[0], [args[1]]);
    const isUnknown = graph.or(...args.map((arg) => unknownness(cycle, arg)));
    return either(
      graph,
      isUnknown,
      NULL,
      expression.operator === "==" ? isSame : graph.not(isSame),
    );
  });
}

function choice(cycle: Cycle, { condition, whenTrue, whenFalse }: Kind<"conditional">): Value {
  const { graph } = cycle;
  const truth = formulaOf(cycle, condition);
  const [holds, isFalse] = [graph.holds(truth), graph.isFalse(truth)];
  const [yes = NULL, no = NULL] = cycle.branches([
    { when: holds, value: () => valueOf(cycle, whenTrue) },
    { when: isFalse, value: () => valueOf(cycle, whenFalse) },
  ]);
  if (isFormula(yes) && isFormula(no) && areAlike(yes, no)) return graph.call("if", truth, yes, no);
  return either(graph, holds, yes, either(graph, isFalse, no, NULL));
}

function newStruct(cycle: Cycle, expression: Kind<"new">, given: readonly Value[]): Value {
  const type = cycle.ruleset.classes[expression.class];
  const values = type.fields.map(
    ({ initial }, at) => given.at(at) ?? (initial ? valueOf(cycle, initial) : NULL),
  );
  const fields = type.fields.map((field, at) =>
    cycle.cell(cycle.admitted(values[at], field), `The field "${field.name}" of a static object`),
  );
  return { kind: "struct", type, fields };
}

function member(cycle: Cycle, object: Plain, name: string): Value {
  if (isFormula(object)) return cycle.fail(cycle.graph.isKnown(object));
  return partOf(cycle, object, name) ?? cycle.fail();
}

function indexed(cycle: Cycle, object: Plain, key: Plain): Value {
  const { graph } = cycle;
  if (!isFormula(key)) return cycle.refuseValue(key);
  if (isNull(key)) return NULL;
  if (isFormula(object)) return cycle.fail(graph.and(graph.isKnown(object), graph.isKnown(key)));
  if (object.kind === "list" || object.kind === "pieces")
    return typeOf(key) === "number" ? itemAt(cycle, object, key) : cycle.refuseValue(key);
  const name = constantOf(key);
  if (typeof name !== "string") return cycle.refuse("This names a field during the run.");
  return object.kind === "row"
    ? (partOf(cycle, object, name) ?? NULL)
    : member(cycle, object, name);
}

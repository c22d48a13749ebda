import { type Builtin, BUILTINS } from "../language/builtins/catalogue";
import type { Arithmetic, Expression, FuzzyClause, FuzzyDefinition } from "../language/checked";
import { rangeOf } from "../language/fuzzy/hedges";
import { DOUBLE, type Type } from "../language/types";
import { hasTrait } from "../language/walk";
import type { Code, Compiler, Scope } from "./compiler";
import { emitChain, emitComparison } from "./conditions";
import type { Emitter } from "./emitter";

const OPERATIONS: Record<Arithmetic, Code> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
};

/** The code is always one operand: it needs no brackets wherever it is put. */
export function emitExpression(expression: Expression, emitter: Emitter, scope: Scope): Code {
  const emit = (operand: Expression): Code => emitter.expression(operand, scope);
  const emitAll = (operands: Expression[]): Code => operands.map(emit).join(",");
  const line = (): number => emitter.lineOf(expression.from);
  switch (expression.kind) {
    case "literal":
      return emitter.literal(expression.value);
    case "variable":
      return `v[${expression.variable}]`;
    case "local":
      return `l${expression.local}`;
    case "this":
      return "rt.self";
    case "field": {
      const { object, field } = expression;
      const isFact =
        object.kind === "local" && emitter.ruleset.locals[object.local].role === "binding";
      return isFact ? `${emit(object)}.f${field}` : `((t=${emit(object)})===null?null:t.f${field})`;
    }
    case "member":
      return `member(${emit(expression.object)},${emitter.literal(expression.name)},${line()})`;
    case "index": {
      const item = `item(${emit(expression.object)},${emit(expression.index)},${line()})`;
      return emitItemCheck(item, expression, emitter);
    }
    case "list":
      return `[${emitAll(expression.items)}]`;
    case "newList":
      return `newList(${emit(expression.length)},${expression.fill ?? null},${line()})`;
    case "new": {
      const { fields } = emitter.ruleset.classes[expression.class];
      const code = `new C${expression.class}(${emitAll(expression.arguments)})`;
      return fields.some(({ domain }) => domain) ? `(rt.line=${line()},${code})` : code;
    }
    case "negate":
      return `negate(${emit(expression.operand)})`;
    case "not":
      return `not(${emit(expression.operand)})`;
    case "and":
    case "or":
      return emitChain(expression.kind, expression.operands.map(emit));
    case "arithmetic": {
      const operands = emitAll([expression.left, expression.right]);
      return `${arithmeticOf(expression)}(${operands},${line()})`;
    }
    case "compare":
      return emitComparison(expression, emitter, scope);
    case "isNull":
      return `(${emit(expression.operand)}${expression.negated ? "!==" : "==="}null)`;
    case "conditional": {
      const { condition, whenTrue, whenFalse } = expression;
      return `((t=${emit(condition)})===null?null:t?${emit(whenTrue)}:${emit(whenFalse)})`;
    }
    case "cast":
      return emitCast(emit(expression.operand), expression.type, line(), emitter);
    case "builtin": {
      const call = emitBuiltin(expression, emitter, scope);
      return hasTrait(expression, "takesItem") ? emitItemCheck(call, expression, emitter) : call;
    }
    case "callBlock":
      return `b${expression.block}(${emitAll(expression.arguments)})`;
    case "callHost":
      return `rt.callHost(${expression.function},[${emitAll(expression.arguments)}],${line()})`;
    case "is":
      return emitFuzzyTest(expression, emitter, scope);
  }
}

export function emitCast(value: Code, type: Type, line: number, emitter: Emitter): Code {
  if (type.kind === "object") return value;
  return `cast(${value},${emitter.helper(emitter.literal(type))},${line})`;
}

/** A typed list can also be reached as a `List`, through which anything may have been added. */
function emitItemCheck(item: Code, { type, from }: Expression, emitter: Emitter): Code {
  return type.kind === "list" ? item : emitCast(item, type, emitter.lineOf(from), emitter);
}

function arithmeticOf({ type, operator, left }: Extract<Expression, { kind: "arithmetic" }>): Code {
  if (type.kind === "string") return "join";
  if (type.kind === "object") return "addAny";
  if (type.kind === "date") return operator === "+" ? "later" : "earlier";
  if (left.type.kind === "date") return "secondsApart";
  return OPERATIONS[operator] + (type.kind === "integer" ? "Integers" : "");
}

/** `heat is mild` where a Boolean is wanted. */
function emitFuzzyTest(
  { variable, set, hedges, from, to }: Expression & FuzzyClause,
  compiler: Compiler,
  scope: Scope,
): Code {
  const value = compiler.expression({ kind: "variable", variable, type: DOUBLE, from, to }, scope);
  const range = compiler.literal(
    rangeOf(compiler.ruleset.variables[variable].fuzzy as FuzzyDefinition),
  );
  return `${compiler.constant(`crispTest(${range},${compiler.literal({ set, hedges })})`)}(${value})`;
}

type Call = Extract<Expression, { kind: "builtin" }>;

export function emitBuiltin(call: Call, emitter: Emitter, scope: Scope): Code {
  const builtin = BUILTINS[call.overload];
  const values = call.arguments.map((argument) => emitter.expression(argument, scope));
  const [name, value] = call.arguments.slice(-2);
  const setsGoal =
    hasTrait(call, "setsParameter") && name.kind === "literal" && name.value === "Goal";
  // As in a block's header, a bare variable is the goal itself, not the name of one.
  if (setsGoal && value.kind === "variable") {
    values[values.length - 1] = emitter.literal(emitter.ruleset.variables[value.variable].name);
  }
  const caller = emitter.helper(emitCaller(builtin, call, emitter));
  return `${caller}(${[emitter.lineOf(call.from), ...values].join(",")})`;
}

/**
 * Wraps an implementation, so that none has to think of unknown arguments or overflow: an unknown
 * argument makes a pure result unknown, and is an error otherwise.
 */
function emitCaller(builtin: Builtin, call: Call, emitter: Emitter): Code {
  const names = call.arguments.map((_, index) => `a${index}`);
  const name = emitter.literal(builtin.name);
  const guards = names.map((argument, index) => {
    const parameter = builtin.parameters[Math.min(index, builtin.parameters.length - 1)];
    const { type } = parameter;
    if (type === "T" || (typeof type === "object" && type.kind === "object")) return "";
    const refusal = `unknownArgument(${name},${emitter.literal(parameter.name)},line)`;
    return `if(${argument}===null)return ${builtin.pure ? "null" : refusal};`;
  });
  const key = emitter.literal(builtin.id);
  const result = `${emitter.helper(`rt.builtin(${key})`)}(${names.join(",")})`;
  const isComputed = builtin.result !== "T";
  const check = { integer: "wholeResult", double: "finiteResult" }[call.type.kind as string];
  const checked = isComputed && check ? `${check}(${result},${name},line)` : `${result}??null`;
  return `(${["line", ...names].join(",")})=>{${guards.join("")}rt.line=line;return ${checked};}`;
}

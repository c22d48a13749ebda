import { type Builtin, BUILTINS } from "../language/builtins/catalogue";
import type { Arithmetic, Expression, FuzzyClause, FuzzyDefinition } from "../language/checked";
import { rangeOf } from "../language/fuzzy/hedges";
import { DOUBLE, type Type } from "../language/types";
import { hasTrait } from "../language/walk";
import type { Code, Compiler, Scope } from "./compiler";
import { emitChain, emitComparison } from "./conditions";

const OPERATIONS: Record<Arithmetic, Code> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
};

/** The code is always one operand: it needs no brackets wherever it is put. */
export function emitExpression(expression: Expression, compiler: Compiler, scope: Scope): Code {
  const emit = (operand: Expression): Code => compiler.expression(operand, scope);
  const emitAll = (operands: Expression[]): Code => operands.map(emit).join(",");
  const line = (): number => compiler.lineOf(expression.from);
  switch (expression.kind) {
    case "literal":
      return compiler.literal(expression.value);
    case "variable":
      return `v[${expression.variable}]`;
    case "local":
      return `l${expression.local}`;
    case "this":
      return "rt.self";
    case "field": {
      const { object, field } = expression;
      const isFact =
        object.kind === "local" && compiler.ruleset.locals[object.local].role === "binding";
      return isFact ? `${emit(object)}.f${field}` : `((t=${emit(object)})===null?null:t.f${field})`;
    }
    case "member":
      return `member(${emit(expression.object)},${compiler.literal(expression.name)},${line()})`;
    case "index": {
      const item = `item(${emit(expression.object)},${emit(expression.index)},${line()})`;
      return emitItemCheck(item, expression, compiler);
    }
    case "list":
      return `[${emitAll(expression.items)}]`;
    case "newList":
      return `newList(${emit(expression.length)},${expression.fill ?? null},${line()})`;
    case "new": {
      const { fields } = compiler.ruleset.classes[expression.class];
      const code = `new C${expression.class}(${emitAll(expression.arguments)})`;
      return fields.some(({ domain }) => domain) ? `(rt.line=${line()},${code})` : code;
    }
    case "negate":
      return `${expression.type.kind === "decimal" ? "negateDecimal" : "negate"}(${emit(expression.operand)})`;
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
      return emitComparison(expression, compiler, scope);
    case "isNull":
      return `(${emit(expression.operand)}${expression.negated ? "!==" : "==="}null)`;
    case "conditional": {
      const { condition, whenTrue, whenFalse } = expression;
      return `((t=${emit(condition)})===null?null:t?${emit(whenTrue)}:${emit(whenFalse)})`;
    }
    case "cast": {
      const { operand, type } = expression;
      const cast = emitCast(emit(operand), type, line(), compiler);
      const isFixed =
        type.kind === "decimal" || (type.kind === "date" && operand.type.kind === "string");
      return operand.kind === "literal" && isFixed ? compiler.helper(cast) : cast;
    }
    case "builtin": {
      const call = emitBuiltin(expression, compiler, scope);
      return hasTrait(expression, "takesItem") ? emitItemCheck(call, expression, compiler) : call;
    }
    case "callBlock":
      return `b${expression.block}(${emitAll(expression.arguments)})`;
    case "callHost":
      return `rt.callHost(${expression.function},[${emitAll(expression.arguments)}],${line()})`;
    case "is":
      return emitFuzzyTest(expression, compiler, scope);
  }
}

export function emitCast(value: Code, type: Type, line: number, compiler: Compiler): Code {
  if (type.kind === "object") return value;
  return `cast(${value},${compiler.helper(compiler.literal(type))},${line})`;
}

/** A typed list can also be reached as a `List`, through which anything may have been added. */
function emitItemCheck(item: Code, { type, from }: Expression, compiler: Compiler): Code {
  return type.kind === "list" ? item : emitCast(item, type, compiler.lineOf(from), compiler);
}

/** The name of the operation that works it out. */
export function arithmeticOf({
  type,
  operator,
  left,
}: Extract<Expression, { kind: "arithmetic" }>): Code {
  if (type.kind === "string") return "join";
  if (type.kind === "object") return "addAny";
  if (type.kind === "date") return operator === "+" ? "later" : "earlier";
  if (left.type.kind === "date") return "secondsApart";
  return (
    OPERATIONS[operator] +
    (type.kind === "integer" ? "Integers" : type.kind === "decimal" ? "Decimals" : "")
  );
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

function emitBuiltin(call: Call, compiler: Compiler, scope: Scope): Code {
  const builtin = BUILTINS[call.overload];
  const values = call.arguments.map((argument) => compiler.expression(argument, scope));
  if (hasTrait(call, "catches")) values[0] = `()=>${values[0]}`;
  const [name, value] = call.arguments.slice(-2);
  const setsGoal =
    hasTrait(call, "setsParameter") && name.kind === "literal" && name.value === "Goal";
  // As in a block's header, a bare variable is the goal itself, not the name of one.
  if (setsGoal && value.kind === "variable") {
    values[values.length - 1] = compiler.literal(compiler.ruleset.variables[value.variable].name);
  }
  const caller = compiler.helper(emitCaller(builtin, call, compiler));
  return `${caller}(${[compiler.lineOf(call.from), ...values].join(",")})`;
}

/**
 * Wraps an implementation, so that none has to think of unknown arguments or overflow: an unknown
 * argument makes a pure result unknown, and is an error otherwise.
 */
function emitCaller(builtin: Builtin, call: Call, compiler: Compiler): Code {
  const made = builtin.id === "wm.assert" ? call.arguments[0] : undefined;
  if (made?.kind === "new" && !compiler.ruleset.classes[made.class].isBox)
    return `(line,a0)=>{rt.line=line;a0.$id=wm.nextId();wm.add(a0,${made.class});rt.grown();return null;}`;
  const names = call.arguments.map((_, index) => `a${index}`);
  const name = compiler.literal(builtin.name);
  const guards = names.map((argument, index) => {
    const parameter = builtin.parameters[Math.min(index, builtin.parameters.length - 1)];
    const { type } = parameter;
    if (type === "T" || (typeof type === "object" && type.kind === "object")) return "";
    const refusal = `unknownArgument(${name},${compiler.literal(parameter.name)},line)`;
    return `if(${argument}===null)return ${builtin.pure ? "null" : refusal};`;
  });
  const key = compiler.literal(builtin.id);
  const result = `${compiler.helper(`rt.builtin(${key})`)}(${names.join(",")})`;
  const isComputed = builtin.result !== "T";
  const check = { integer: "wholeResult", double: "finiteResult" }[call.type.kind as string];
  const checked = isComputed && check ? `${check}(${result},${name},line)` : `${result}??null`;
  return `(${["line", ...names].join(",")})=>{${guards.join("")}rt.line=line;return ${checked};}`;
}

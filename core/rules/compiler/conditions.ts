import type { Expression } from "../language/checked";
import { COMPARISONS } from "../language/logic";
import { canFail } from "./properties";
import type { Code, Compiler, Scope } from "./compiler";

type Compare = Extract<Expression, { kind: "compare" }>;

/** Code that is cheap and harmless to evaluate twice. */
const SIMPLE = /^(v\[\d+\]|\$v\d+|l\d+(\.f\d+)?)$/;

/** JavaScript's own operators would not compare such a value. */
const mayBeObject = ({ type }: Expression): boolean =>
  ["object", "date", "decimal"].includes(type.kind);

/** A comparison as the checks for unknown operands and the test that follows them, if it can be. */
function inline(compare: Compare, left: Code, right: Code): [Code[], Code] | undefined {
  const sides = [compare.left, compare.right];
  if (sides.some(mayBeObject)) return undefined;
  const [leftKnown, rightKnown] = sides.map(
    (side) => side.kind === "literal" && side.value !== null,
  );
  if (!rightKnown && !SIMPLE.test(right)) return undefined;
  const isKept = !leftKnown && !SIMPLE.test(left);
  const operands = [...(leftKnown ? [] : [isKept ? `(t=${left})` : left])];
  if (!rightKnown) operands.push(right);
  return [operands, `${isKept ? "t" : left}${compare.operator.replace(/^[=!]=/, "$&=")}${right}`];
}

function emitOperands(compare: Compare, compiler: Compiler, scope: Scope): [Code, Code] {
  return [compiler.expression(compare.left, scope), compiler.expression(compare.right, scope)];
}

function emitCall(compare: Compare, left: Code, right: Code, compiler: Compiler): Code {
  const { operation } = COMPARISONS[compare.operator];
  if (![compare.left, compare.right].some(mayBeObject)) return `${operation}(${left},${right})`;
  const order = operation === "eq" || operation === "ne" ? "difference" : "order";
  return `${operation}(${order}(${left},${right},${compiler.lineOf(compare.from)}),0)`;
}

export function emitComparison(compare: Compare, compiler: Compiler, scope: Scope): Code {
  const [left, right] = emitOperands(compare, compiler, scope);
  const parts = inline(compare, left, right);
  if (!parts) return emitCall(compare, left, right, compiler);
  const unknown = parts[0].map((operand) => `${operand}===null`).join("||");
  return unknown ? `(${unknown}?null:${parts[1]})` : `(${parts[1]})`;
}

/**
 * Kleene's `and` or `or`, flat however many operands it has. The scratch variable is read before
 * the next operand is evaluated, so operands may use it too.
 */
export function emitChain(kind: "and" | "or", operands: Code[]): Code {
  const decisive = kind === "or";
  const steps = operands.map(
    (operand, index) => `(t=${index === 0 ? operand : `${kind}(t,${operand})`})===${decisive}`,
  );
  return `(${steps.join("||")}?${decisive}:t)`;
}

/** The condition of a rule or a statement. The debugged build reports each of its tests. */
export function emitCondition(condition: Expression, compiler: Compiler, scope: Scope): Code {
  if (!compiler.debug) return compiler.expression(condition, scope);
  const emit = (operand: Expression): Code => emitCondition(operand, compiler, scope);
  if (condition.kind === "not") return `not(${emit(condition.operand)})`;
  if (condition.kind === "and" || condition.kind === "or") {
    return emitChain(condition.kind, condition.operands.map(emit));
  }
  return `p.test(${condition.from},${compiler.expression(condition, scope)})`;
}

export function emitHolds(condition: Expression, compiler: Compiler, scope: Scope): Code {
  const own = scope.expression?.(condition);
  if (own !== undefined) return `(${own}===true)`;
  // An operand after an unknown one must still be evaluated if it can fail.
  if (condition.kind === "or" || (condition.kind === "and" && !canFail(condition))) {
    const operands = condition.operands.map((operand) => emitHolds(operand, compiler, scope));
    return `(${operands.join(condition.kind === "and" ? "&&" : "||")})`;
  }
  if (condition.kind !== "compare") return `(${compiler.expression(condition, scope)}===true)`;
  const [left, right] = emitOperands(condition, compiler, scope);
  const parts = inline(condition, left, right);
  if (!parts) return `(${emitCall(condition, left, right, compiler)}===true)`;
  return `(${[...parts[0].map((operand) => `${operand}!==null`), parts[1]].join("&&")})`;
}

/** A statement that runs `ifFalse` or `ifUnknown` as the condition has it. Has no probes. */
export function emitGuard(
  condition: Expression,
  [ifFalse, ifUnknown]: [Code, Code],
  compiler: Compiler,
  scope: Scope,
): Code {
  const parts =
    condition.kind === "compare" && inline(condition, ...emitOperands(condition, compiler, scope));
  if (!parts) {
    const truth = compiler.expression(condition, scope);
    return `if((t=${truth})===false)${ifFalse}else if(t===null)${ifUnknown}`;
  }
  const unknown = parts[0].map((operand) => `${operand}===null`).join("||") || "false";
  return `if(${unknown})${ifUnknown}else if(!(${parts[1]}))${ifFalse}`;
}

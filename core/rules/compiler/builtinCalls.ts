import { type Builtin, BUILTINS } from "../language/builtins/catalogue";
import type { Expression } from "../language/checked";
import { hasTrait } from "../language/walk";
import type { Code, Scope } from "./compiler";
import type { Emitter } from "./emitter";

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

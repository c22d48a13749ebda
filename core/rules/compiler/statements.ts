import type { Loop, Statement, Target, Variable } from "../language/checked";
import type { Code, Compiler, Scope } from "./compiler";
import { emitCondition } from "./conditions";
import { emitCast } from "./expressions";

const STEP = "if(--rt.budget<0)rt.outOfSteps();if(--rt.untilCheck<0)rt.checkMemory();";

export function emitStatement(statement: Statement, compiler: Compiler, scope: Scope): Code {
  switch (statement.kind) {
    case "assign": {
      const value = compiler.expression(statement.value, scope);
      return emitAssignment(statement.target, value, compiler, scope);
    }
    case "declare": {
      const value = statement.value ? compiler.expression(statement.value, scope) : "null";
      return `let l${statement.local}=${value};${reportLocal(statement.local, compiler)}`;
    }
    case "evaluate":
      return `${compiler.expression(statement.expression, scope)};`;
    case "if": {
      const condition = emitCondition(statement.condition, compiler, scope);
      const actions = compiler.statements(statement.actions, scope);
      if (!statement.otherwise) return `if(${condition}===true){${actions}}`;
      const otherwise = compiler.statements(statement.otherwise, scope);
      return `if((t=${condition})===true){${actions}}else if(t===false){${otherwise}}`;
    }
    case "return":
      return `return rt.leave(${statement.value ? compiler.expression(statement.value, scope) : "null"});`;
    case "break":
    case "continue":
      return `${statement.kind};`;
    case "conclude":
      throw new Error("a fuzzy conclusion outside a Fuzzy block");
    default:
      return emitLoop(statement, compiler, scope);
  }
}

/** What `rt.assign` does for a rule that nobody observes, but for raising `rt.assignments`. */
export function emitStore(
  { index, domain }: Variable,
  value: Code,
  line: number,
  rule: number | Code,
): Code {
  const checked = domain ? `inDomain(${value},rt.outline.variables[${index}],${line})` : value;
  return `v[${index}]=${checked};writers[${index}]=${rule};`;
}

function reportLocal(local: number, compiler: Compiler): Code {
  return compiler.probe(`local(${local},l${local})`);
}

function emitAssignment(target: Target, value: Code, compiler: Compiler, scope: Scope): Code {
  const line = compiler.lineOf(target.from);
  if (target.kind === "variable") {
    const { variable } = target;
    return scope.assign?.(variable, value, line) ?? `rt.assign(${variable},${value},${line});`;
  }
  if (target.kind === "local") {
    return `l${target.local}=${value};${reportLocal(target.local, compiler)}`;
  }
  const object = compiler.expression(target.object, scope);
  if (target.kind === "field") {
    return `set${target.class}_${target.field}(${object},${value},${line});`;
  }
  const key =
    target.kind === "member"
      ? compiler.literal(target.name)
      : compiler.expression(target.index, scope);
  return `store(rt,${object},${key},${value},${line});`;
}

function emitLoop(loop: Loop, compiler: Compiler, scope: Scope): Code {
  const body = `${STEP}{${compiler.statements(loop.body, scope)}}`;
  if (loop.kind === "each") {
    const line = compiler.lineOf(loop.list.from);
    const items = `itemsOf(${compiler.expression(loop.list, scope)},${line})`;
    const item = emitCast("each", compiler.ruleset.locals[loop.local].type, line, compiler);
    const start = `let l${loop.local}=${item};${reportLocal(loop.local, compiler)}`;
    return `{const items=${items};for(const each of items){${start}${body}}}`;
  }
  const condition = loop.condition ? emitCondition(loop.condition, compiler, scope) : "true";
  if (loop.kind === "while") return `while(${condition}===true){${body}}`;
  if (loop.kind === "do") return `do{${body}}while(${condition}===${!loop.until});`;
  // The step is made of statements, so it runs at the top of each later turn.
  const step = `if(again){${compiler.statements(loop.step, scope)}}`;
  const turn = `${step}if(${condition}!==true)break;${body}`;
  return `{${compiler.statements(loop.start, scope)}for(let again=false;;again=true){${turn}}}`;
}

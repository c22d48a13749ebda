import type { Loop, Statement, Target } from "../language/checked";
import type { Code, Scope } from "./compiler";
import { emitCondition } from "./conditions";
import type { Emitter } from "./emitter";
import { emitCast } from "./expressions";

const STEP = "if(--rt.budget<0)rt.outOfSteps();";

export function emitStatements(
  statements: readonly Statement[],
  emitter: Emitter,
  scope: Scope,
): Code {
  return statements
    .map((each) => emitter.probe(`site=${each.from}`) + emitStatement(each, emitter, scope))
    .join("");
}

function emitStatement(statement: Statement, emitter: Emitter, scope: Scope): Code {
  switch (statement.kind) {
    case "assign": {
      const value = emitter.expression(statement.value, scope);
      return emitAssignment(statement.target, value, emitter, scope);
    }
    case "declare": {
      const value = statement.value ? emitter.expression(statement.value, scope) : "null";
      return `let l${statement.local}=${value};${reportLocal(statement.local, emitter)}`;
    }
    case "evaluate":
      return `${emitter.expression(statement.expression, scope)};`;
    case "if": {
      const condition = emitCondition(statement.condition, emitter, scope);
      const actions = emitter.statements(statement.actions, scope);
      if (!statement.otherwise) return `if(${condition}===true){${actions}}`;
      const otherwise = emitter.statements(statement.otherwise, scope);
      return `if((t=${condition})===true){${actions}}else if(t===false){${otherwise}}`;
    }
    case "return":
      return `return rt.leave(${statement.value ? emitter.expression(statement.value, scope) : "null"});`;
    case "break":
    case "continue":
      return `${statement.kind};`;
    case "conclude":
      throw new Error("a fuzzy conclusion outside a Fuzzy block");
    default:
      return emitLoop(statement, emitter, scope);
  }
}

function reportLocal(local: number, emitter: Emitter): Code {
  return emitter.probe(`local(${local},l${local})`);
}

function emitAssignment(target: Target, value: Code, emitter: Emitter, scope: Scope): Code {
  const line = emitter.lineOf(target.from);
  if (target.kind === "variable") return `rt.assign(${target.variable},${value},${line});`;
  if (target.kind === "local") {
    return `l${target.local}=${value};${reportLocal(target.local, emitter)}`;
  }
  const object = emitter.expression(target.object, scope);
  if (target.kind === "field") {
    return `set${target.class}_${target.field}(${object},${value},${line});`;
  }
  const key =
    target.kind === "member"
      ? emitter.literal(target.name)
      : emitter.expression(target.index, scope);
  return `store(rt,${object},${key},${value},${line});`;
}

function emitLoop(loop: Loop, emitter: Emitter, scope: Scope): Code {
  const body = `${STEP}{${emitter.statements(loop.body, scope)}}`;
  if (loop.kind === "each") {
    const line = emitter.lineOf(loop.list.from);
    const items = `itemsOf(${emitter.expression(loop.list, scope)},${line})`;
    const item = emitCast("each", emitter.ruleset.locals[loop.local].type, line, emitter);
    const start = `let l${loop.local}=${item};${reportLocal(loop.local, emitter)}`;
    return `{const items=${items};for(const each of items){${start}${body}}}`;
  }
  const condition = loop.condition ? emitCondition(loop.condition, emitter, scope) : "true";
  if (loop.kind === "while") return `while(${condition}===true){${body}}`;
  if (loop.kind === "do") return `do{${body}}while(${condition}===${!loop.until});`;
  // The step is made of statements, so it runs at the top of each later turn.
  const step = `if(again){${emitter.statements(loop.step, scope)}}`;
  const turn = `${step}if(${condition}!==true)break;${body}`;
  return `{${emitter.statements(loop.start, scope)}for(let again=false;;again=true){${turn}}}`;
}

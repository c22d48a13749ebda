import type { Runtime } from "../runtime/runtime";
import type { Value } from "../runtime/values";
import type { Code, Planner } from "./compiler";
import type { Block, Expression, Rule, Ruleset, Statement } from "../language/checked";
import { actionsOf } from "../language/walk";
import { OPERATIONS } from "../runtime/operations/operations";
import { emitClass, setterName } from "./classes";
import { emitCondition } from "./conditions";
import { Emitter } from "./emitter";

const PREAMBLE = `"use strict";
const v=rt.variables,wm=rt.memory;
const {${Object.keys(OPERATIONS).join(",")}}=rt.operations;
let t,p=rt.probe;`;

const list = (items: Code[]): Code => `[\n${items.join(",\n")}]`;

/**
 * The body of a function of one argument, `rt`, that returns a `Program`. Nothing that the
 * ruleset's author wrote appears in it, except as an escaped literal.
 */
export function generateProgram(
  ruleset: Ruleset,
  debug: boolean,
  plannerOf: (engine: string) => Planner,
): Code {
  const emitter = new Emitter(ruleset, debug);
  const { classes, variables, blocks } = ruleset;
  const planners = blocks.map(({ engine }) => plannerOf(engine));
  const declared = [
    ...classes.map((type) => emitClass(type, emitter)),
    ...blocks.map((block) => emitCall(block, emitter)),
  ];
  const setters = classes.map((type) => `[${type.fields.map((f) => setterName(type, f)).join()}]`);
  const initials = variables.map(({ initial }) => emitThunk(initial, emitter));
  const rules = ruleset.rules.map((rule) => emitRule(rule, planners[rule.block], emitter));
  const plans = blocks.map((block) => emitBlock(block, planners[block.index], emitter));
  return [
    PREAMBLE,
    "let serial=0;",
    ...declared,
    emitter.declarations(),
    `return {classes:[${classes.map(({ index }) => `C${index}`).join()}],`,
    `setters:${list(setters)},initials:${list(initials)},`,
    `rules:${list(rules)},blocks:${list(plans)},setProbe(probe){p=probe;}};`,
  ].join("\n");
}

type Evaluator = (...locals: Value[]) => Value;

/**
 * An expression as a function of some locals, over an instance's variables as they stand when it
 * is called. Blocks that it calls leave no trace.
 */
export function compileEvaluator(
  runtime: Runtime,
  ruleset: Ruleset,
  expression: Expression,
  locals: readonly number[] = [],
): Evaluator {
  const emitter = new Emitter(ruleset, false);
  const value = emitter.expression(expression);
  const source = [
    PREAMBLE,
    ...ruleset.classes.map(({ index }) => `const C${index}=rt.program.classes[${index}];`),
    ...ruleset.blocks.map(({ index }) => `const b${index}=rt.program.blocks[${index}].call;`),
    emitter.declarations(),
    `return (${locals.map((local) => `l${local}`).join()})=>${value};`,
  ].join("\n");
  const evaluate = (new Function("rt", source) as (runtime: Runtime) => Evaluator)(runtime);
  return (...values) => runtime.quietly(() => evaluate(...values));
}

function emitThunk(expression: Expression | undefined, emitter: Emitter): Code {
  return expression ? `()=>{let t;return ${emitter.expression(expression)};}` : "null";
}

function emitRule(rule: Rule, planner: Planner, emitter: Emitter): Code {
  const { body } = rule;
  const priority =
    typeof rule.priority === "number"
      ? emitter.literal(rule.priority)
      : emitThunk(rule.priority, emitter);
  let [condition, actions, otherwise] = ["null", "null", "null"];
  if (body.kind !== "when" && body.kind !== "clause" && !planner.owns?.(rule)) {
    const scope = planner.scope?.(rule, emitter) ?? {};
    const emit = (statements: Statement[]): Code =>
      `()=>{let t;${emitter.statements(statements, scope)}}`;
    actions = emit(body.kind === "if" ? body.actions : actionsOf(body));
    if (body.kind === "if" && body.otherwise) otherwise = emit(body.otherwise);
    if (body.kind === "if" || body.kind === "policy") {
      condition = `()=>{let t;return ${emitCondition(body.condition, emitter, scope)};}`;
    }
  }
  const code = `{priority:${priority},condition:${condition},actions:${actions},otherwise:${otherwise}}`;
  // A block of many thousands of clauses shares one object.
  return actions === "null" && typeof rule.priority === "number" ? emitter.helper(code) : code;
}

/** A block's locals outlive its calls, so that its rules can be made once. A call shadows them. */
function emitCall({ index, parameters, shared }: Block, emitter: Emitter): Code {
  const locals = [...parameters, ...shared].map((local) => local.index);
  if (locals.length === 0) return `function b${index}(){return rt.callBlock(${index});}`;
  const each = (emit: (local: number, position: number) => Code): Code => locals.map(emit).join("");
  const reports = each((local) => emitter.probe(`local(${local},l${local})`));
  return [
    each((local) => `let l${local}=null;`),
    `function b${index}(${parameters.map((_, position) => `a${position}=null`).join()}){`,
    each((local) => `const s${local}=l${local};`),
    each((local, position) => `l${local}=${position < parameters.length ? `a${position}` : null};`),
    `try{return rt.callBlock(${index}${reports && `,()=>{${reports}}`});}`,
    `finally{${each((local) => `l${local}=s${local};`)}}}`,
  ].join("");
}

function emitBlock(block: Block, planner: Planner, emitter: Emitter): Code {
  const settings = block.settings.map(({ name, value }) => {
    const getter =
      name === "Goal" && value.kind === "variable"
        ? `()=>${emitter.literal(emitter.ruleset.variables[value.variable].name)}`
        : emitThunk(value, emitter);
    return `[${emitter.literal(name)},${getter}]`;
  });
  const plan = planner.plan?.(block, emitter) ?? "null";
  const unknownMatches = planner.unknownMatches?.(block, emitter) ?? "null";
  return `{call:b${block.index},settings:new Map([${settings.join()}]),plan:${plan},unknownMatches:${unknownMatches}}`;
}

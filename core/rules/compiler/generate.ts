import type {
  Block,
  Class,
  Expression,
  Field,
  Rule,
  Ruleset,
  Statement,
} from "../language/checked";
import { actionsOf } from "../language/walk";
import { OPERATIONS } from "../runtime/operations/operations";
import type { Runtime } from "../runtime/runtime";
import type { Value } from "../runtime/values";
import { type Code, Compiler, type Planner } from "./compiler";
import { emitCondition } from "./conditions";

const PREAMBLE = `"use strict";
const v=rt.variables,writers=rt.writers,wm=rt.memory;
const {${Object.keys(OPERATIONS).join(",")}}=rt.operations;
let t,p=rt.probe;`;

const MANY_RULES = 64;

const list = (items: Code[]): Code => `[\n${items.join(",\n")}]`;

/**
 * The body of a function of one argument, `rt`, that returns a `Program`. Nothing that the
 * ruleset's author wrote appears in it, except as an escaped literal.
 */
export function generateProgram(
  compiler: Compiler,
  plannerOf: (engine: string) => Planner,
  plainCycle: Code,
): Code {
  const { ruleset } = compiler;
  const { classes, variables, blocks } = ruleset;
  const planners = blocks.map(({ engine }) => plannerOf(engine));
  const declared = [
    ...classes.map((type) => emitClass(type, compiler)),
    ...blocks.map((block) => emitCall(block, compiler)),
  ];
  const setters = classes.map((type) => `[${type.fields.map((f) => setterName(type, f)).join()}]`);
  const initials = variables.map(({ initial }) => emitThunk(initial, compiler));
  const outputs = ruleset.outputs.map((output) => {
    const name = compiler.literal(variables[output].name);
    return `${name === '"__proto__"' ? `[${name}]` : name}:show(v[${output}])`;
  });
  const rules = emitRules(planners, compiler);
  const plans = blocks.map((block) => emitBlock(block, planners[block.index], compiler));
  return [
    PREAMBLE,
    "let serial=0;",
    ...declared,
    compiler.declarations(),
    `return {classes:[${classes.map(({ index }) => `C${index}`).join()}],`,
    `setters:${list(setters)},initials:${list(initials)},`,
    `isConstant:[${variables.map(({ initial }) => initial?.kind === "literal" && !compiler.isObserved).join()}],`,
    `plainCycle:${plainCycle},`,
    `outputs:(show)=>({${outputs.join()}}),`,
    `rules:${list(rules)},blocks:${list(plans)},setProbe(probe){p=probe;}};`,
  ].join("\n");
}

export type Evaluator = (...locals: Value[]) => Value;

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
  const compiler = new Compiler(ruleset, false);
  const value = compiler.expression(expression);
  const source = [
    PREAMBLE,
    ...ruleset.classes.map(({ index }) => `const C${index}=rt.program.classes[${index}];`),
    ...ruleset.blocks.map(({ index }) => `const b${index}=rt.program.blocks[${index}].call;`),
    compiler.declarations(),
    `return (${locals.map((local) => `l${local}`).join()})=>${value};`,
  ].join("\n");
  const evaluate = (new Function("rt", source) as (runtime: Runtime) => Evaluator)(runtime);
  return (...values) => runtime.quietly(() => evaluate(...values));
}

function emitThunk(expression: Expression | undefined, compiler: Compiler): Code {
  return expression ? `()=>{let t;return ${compiler.expression(expression)};}` : "null";
}

/** Clauses have no code here, so a run of them, which may be of many thousands, shares one object. */
function emitRules(planners: Planner[], compiler: Compiler): Code[] {
  const { rules } = compiler.ruleset;
  const codes: Code[] = [];
  for (let from = 0, to = 1; from < rules.length; from = to++) {
    const rule = rules[from];
    const isClause = ({ body, priority }: Rule): boolean =>
      body.kind === "clause" && priority === rule.priority;
    if (isClause(rule)) while (to < rules.length && isClause(rules[to])) to++;
    const code = emitRule(rule, planners[rule.block], compiler);
    codes.push(to - from > 1 ? `...Array(${to - from}).fill(${code})` : code);
  }
  return codes;
}

function emitRule(rule: Rule, planner: Planner, compiler: Compiler): Code {
  const { body } = rule;
  const priority =
    typeof rule.priority === "number"
      ? compiler.literal(rule.priority)
      : emitThunk(rule.priority, compiler);
  let condition = "null";
  let actions = "null";
  let otherwise = "null";
  if (body.kind !== "when" && body.kind !== "clause" && !planner.owns?.(rule)) {
    const scope = planner.scope?.(rule, compiler) ?? {};
    const emit = (statements: Statement[]): Code =>
      `()=>{let t;${compiler.statements(statements, scope)}}`;
    actions = emit(body.kind === "if" ? body.actions : actionsOf(body));
    if (body.kind === "if" && body.otherwise) otherwise = emit(body.otherwise);
    if (body.kind === "if" || body.kind === "policy") {
      condition = `()=>{let t;return ${emitCondition(body.condition, compiler, scope)};}`;
    }
  }
  const code = `{priority:${priority},condition:${condition},actions:${actions},otherwise:${otherwise}}`;
  if (actions === "null" && typeof rule.priority === "number") return compiler.helper(code);
  const isOneOfMany = compiler.ruleset.blocks[rule.block].rules.length >= MANY_RULES;
  return isOneOfMany && !planner.scope ? compiler.shared(code) : code;
}

/** A block's locals outlive its calls, so that its rules can be made once. A call shadows them. */
function emitCall({ index, parameters, shared }: Block, compiler: Compiler): Code {
  const locals = [...parameters, ...shared].map((local) => local.index);
  if (locals.length === 0) return `function b${index}(){return rt.callBlock(${index});}`;
  const each = (emit: (local: number, position: number) => Code): Code => locals.map(emit).join("");
  const reports = each((local) => compiler.probe(`local(${local},l${local})`));
  return [
    each((local) => `let l${local}=null;`),
    `function b${index}(${parameters.map((_, position) => `a${position}=null`).join()}){`,
    each((local) => `const s${local}=l${local};`),
    each((local, position) => `l${local}=${position < parameters.length ? `a${position}` : null};`),
    `try{return rt.callBlock(${index}${reports && `,()=>{${reports}}`});}`,
    `finally{${each((local) => `l${local}=s${local};`)}}}`,
  ].join("");
}

function emitBlock(block: Block, planner: Planner, compiler: Compiler): Code {
  const settings = block.settings.map(({ name, value }) => {
    const getter =
      name === "Goal" && value.kind === "variable"
        ? `()=>${compiler.literal(compiler.ruleset.variables[value.variable].name)}`
        : emitThunk(value, compiler);
    return `[${compiler.literal(name)},${getter}]`;
  });
  const plan = planner.plan?.(block, compiler) ?? "null";
  const unknownMatches = planner.unknownMatches?.(block, compiler) ?? "null";
  return `{call:b${block.index},settings:new Map([${settings.join()}]),plan:${plan},unknownMatches:${unknownMatches}}`;
}

const setterName = (type: Class, field: Field): Code => `set${type.index}_${field.index}`;

/** A constructor that gives every object of the class one shape, and a setter for each field. */
function emitClass(type: Class, compiler: Compiler): Code {
  const { index, fields } = type;
  const parameters = fields.map(
    ({ index, initial }) => `a${index}=${initial ? compiler.expression(initial) : "null"}`,
  );
  // A field that has held null takes any value. Otherwise V8 lays the class out anew, and converts
  // every object, when a field of small integers first gets another number.
  const blanks = fields.map((field) => `this.f${field.index}=null;`);
  const stores = fields.map(
    (field) => `this.f${field.index}=${checked(type, field, `a${field.index}`, "undefined")};`,
  );
  return [
    `function C${index}(${parameters.join(",")}){${blanks.join("")}${stores.join("")}`,
    "this.$id=0;this.$serial=++serial;this.$seen=null;}",
    `C${index}.prototype=rt.prototypeOf(${index});`,
    ...fields.map((field) => emitSetter(type, field, compiler)),
  ].join("\n");
}

function slotOf(type: Class, field: Field): Code {
  return `rt.outline.classes[${type.index}].fields[${field.index}]`;
}

function checked(type: Class, field: Field, value: Code, line: Code): Code {
  return field.domain ? `inDomain(${value},${slotOf(type, field)},${line})` : value;
}

function emitSetter(type: Class, field: Field, compiler: Compiler): Code {
  const { index } = field;
  const mayBeObject = ["object", "date", "decimal"].includes(field.type.kind);
  return [
    `function ${setterName(type, field)}(o,x,line){`,
    `if(o===null)unknownObject(${slotOf(type, field)}.name,line);`,
    field.domain ? `${checked(type, field, "x", "line")};` : "",
    `const old=o.f${index};`,
    `if(${mayBeObject ? "!sameValue(old,x)" : "old!==x"}){`,
    `wm.changing(o,${index},old);o.f${index}=x;rt.changes++;}`,
    compiler.probe(`field(o,${index},old,x)`),
    "}",
  ].join("");
}

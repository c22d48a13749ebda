import type { Aggregate, Block, Expression, Pattern, Rule, RuleBody, Selector } from "../checked";
import { errorAt } from "../problem";
import type {
  AggregateSyntax,
  NameSyntax,
  PatternSyntax,
  RuleSyntax,
  SelectorSyntax,
  SyntaxOf,
} from "../syntax/tree";
import { DECIMAL, DOUBLE, INTEGER, isNumeric, listOf, type Type } from "../types";
import { testsOf } from "../walk";
import { checkArguments } from "./blockCalls";
import { outlivesCall } from "./blockVariables";
import { boxOf, classType } from "./boxes";
import { widened } from "./calls";
import { checkClause } from "./clauses";
import { docOf } from "./comments";
import { type Context, FAULTY } from "./context";
import { type Checker, foldNumber } from "./expressions";
import { checkName, findVariable } from "./names";
import { checkBody, checkLocals, checkLoop } from "./statements";
import { coerce, described, fit, resolveType } from "./typing";

/** Shared by all the rules that have none, of which there may be very many. */
const NONE: number[] = [];

/** The template that a rule is made from, and the call that gives its values. */
export function templateCall(
  labels: ReadonlyMap<string, RuleSyntax>,
  { body }: RuleSyntax,
): { template: RuleSyntax; call: SyntaxOf<"call"> } | undefined {
  if (body.kind !== "action" || body.value.kind !== "call" || body.value.object) return undefined;
  const template = labels.get(body.value.name.text);
  return template?.parameters && { template, call: body.value };
}

/** `checker` is in the scope of the rule's block. `addRule` gives the index and the line. */
export function checkRule(checker: Checker, block: Block, syntax: RuleSyntax): Rule {
  const { context } = checker;
  const { from, to } = syntax;
  const made = templateCall(context.labels, syntax);
  const expanded = made && expand(checker, made.template, made.call);
  const model = made?.template ?? syntax;
  const inner = expanded?.checker ?? checker;
  const periods = checkPeriods(context, syntax.periods ?? model.periods);
  const priority = syntax.priority ? checkPriority(checker, syntax) : checkPriority(inner, model);
  const body = checkRuleBody(inner, model);
  const own = docOf(syntax);
  const { comment, prompt } = own.comment || own.prompt ? own : docOf(model);
  return {
    index: 0,
    block: block.index,
    label: syntax.label?.text,
    line: 0,
    comment,
    prompt,
    enabled: !syntax.disabled,
    periods,
    priority,
    specificity: specificityOf(body),
    body,
    reads: NONE,
    writes: NONE,
    conditionReads: NONE,
    template: made && expanded && { name: made.call.name.text, ...expanded.given },
    from,
    to,
  };
}

/** Finds a template's own faults, even if no rule is made from it. */
export function checkTemplate(checker: Checker, template: RuleSyntax): void {
  const { context } = checker;
  const { locals } = context.ruleset;
  const localCount = locals.length;
  const sharedCount = checker.scope.block?.shared.length;
  const inner = checker.within(checker.scope.inner());
  for (const { name, type } of template.parameters ?? []) {
    context.declareLocal(inner.scope, name, resolveType(context, type), "binding");
  }
  checkPeriods(context, template.periods);
  checkPriority(inner, template);
  checkRuleBody(inner, template);
  locals.length = localCount;
  checker.scope.block?.shared.splice(sharedCount ?? 0);
}

function expand(
  checker: Checker,
  template: RuleSyntax,
  call: SyntaxOf<"call">,
): { checker: Checker; given: { parameters: string[]; values: Expression[] } } {
  const { context } = checker;
  context.refer(call.name, template);
  const parameters = (template.parameters ?? []).map(({ name, type }) => ({
    name: name.text,
    type: resolveType(context, type),
  }));
  const given = checkArguments(checker, call.name.text, call, call.arguments, parameters);
  const scope = checker.scope.inner();
  const values = parameters.map(({ name, type }, at) => {
    const value = widened(given[at] ?? context.faulty(call), type);
    scope.bind(name, { value });
    return value;
  });
  return {
    checker: checker.within(scope),
    given: { parameters: parameters.map(({ name }) => name), values },
  };
}

function checkPeriods(context: Context, names: readonly NameSyntax[] | undefined): number[] {
  if (!names) return NONE;
  return names.flatMap(({ name }) => {
    const variable = findVariable(context, name);
    if (variable && variable.type.kind !== "timePeriod" && variable.type !== FAULTY) {
      context.error(name, "type-mismatch", `${name.text} is not a TimePeriod.`);
    }
    return variable ? [variable.index] : [];
  });
}

function checkPriority(checker: Checker, { priority, body }: RuleSyntax): number | Expression {
  if (!priority) return 1;
  const { context } = checker;
  const reported = context.findings.length;
  const value = checker.as(priority, DOUBLE, "A priority");
  for (const finding of context.findings.slice(reported)) {
    const bound = body.kind === "when" ? body.selectors.map(({ name }) => name.text) : [];
    if (finding.code !== "unknown-name" || !bound.includes(context.text(finding))) continue;
    const message = `A priority cannot read ${context.text(finding)}, which a selector binds.`;
    Object.assign(finding, errorAt(finding, "bad-priority", message, "It may read variables."));
  }
  return foldNumber(value) ?? value;
}

function checkRuleBody(checker: Checker, { body }: RuleSyntax): RuleBody {
  switch (body.kind) {
    case "if": {
      const condition = checker.condition(body.condition);
      const actions = checkBody(checker, body.body);
      return {
        kind: "if",
        condition,
        actions,
        otherwise: body.otherwise && checkBody(checker, body.otherwise),
      };
    }
    case "policy":
      return {
        kind: "policy",
        condition: checker.condition(body.condition),
        actions: checkBody(checker, body.body),
      };
    case "when": {
      const inner = checker.within(checker.scope.inner());
      const selectors = body.selectors.map((selector) => checkSelector(inner, selector));
      return { kind: "when", selectors, actions: checkBody(inner, body.body) };
    }
    case "while":
    case "do":
    case "for":
    case "each":
      return { kind: "loop", loop: checkLoop(checker, body) };
    case "clause":
      return checkClause(checker.context, body.term);
    case "variables": {
      const engine = checker.scope.block?.engine;
      const own = body.declarations.filter((each) => !outlivesCall(each, engine));
      return {
        kind: "assertion",
        actions: own.flatMap((each) => checkLocals(checker, each, "shared")),
      };
    }
    case "declaration":
      return { kind: "assertion", actions: checkLocals(checker, body, "shared") };
    default:
      return { kind: "assertion", actions: checkBody(checker, body) };
  }
}

function specificityOf(body: RuleBody): number {
  const count = (test: Expression | undefined): number => (test ? testsOf(test).length : 0);
  if (body.kind === "if" || body.kind === "policy") return count(body.condition);
  if (body.kind !== "when") return 0;
  return body.selectors.reduce(
    (sum, selector) =>
      sum +
      1 +
      count(selector.test) +
      (selector.kind === "aggregate" ? count(selector.over.test) : 0),
    0,
  );
}

export const AGGREGATES = new Map([
  ["count", "How many facts pass."],
  ["sum", "The sum of a value over the facts; 0 over none."],
  ["min", "The least value."],
  ["max", "The greatest value."],
  ["average", "The mean of a value."],
  ["collect", "The facts, or a value of each, as a list."],
]);

/** Binds the selector's name in the checker's scope, unless it is negated or under `exists`. */
function checkSelector(checker: Checker, syntax: SelectorSyntax): Selector {
  if (syntax.kind === "aggregate") return checkAggregate(checker, syntax);
  const own = syntax.quantifier ? checker.within(checker.scope.inner()) : checker;
  const { class: owner, local, test, from, to } = checkPattern(own, syntax);
  return { kind: syntax.quantifier ?? "fact", class: owner, local, test, from, to };
}

function checkPattern(checker: Checker, syntax: PatternSyntax): Pattern {
  const { context, scope } = checker;
  const { from, to } = syntax;
  let type = resolveType(context, syntax.type);
  const box = boxOf(context, type, syntax.type);
  if (box) type = classType(box);
  else if (type.kind !== "class" && type !== FAULTY) {
    const message = `A selector matches facts, and ${described(type)} cannot be one.`;
    type = context.error(
      syntax.type,
      "bad-selector",
      message,
      "Name one of the ruleset's classes, or String, Integer, Double or Boolean.",
    ).type;
  }
  const local = context.declareLocal(scope, syntax.name, type, "binding");
  const test = syntax.test && checker.condition(syntax.test);
  return { class: type.kind === "class" ? type.index : -1, local: local.index, test, from, to };
}

function checkAggregate(checker: Checker, syntax: AggregateSyntax): Selector {
  const { context, scope } = checker;
  const { from, to, function: name } = syntax;
  const inner = checker.within(scope.inner());
  const over = checkPattern(inner, syntax.over);
  let value = syntax.value && inner.value(syntax.value);
  if (!value && name.text === "collect" && context.ruleset.classes[over.class]?.isBox)
    value = checkName(inner, syntax.over.name);
  const aggregate = name.text as Aggregate;
  const declared = resolveType(context, syntax.type);
  if (!AGGREGATES.has(aggregate)) {
    const message = `There is no aggregate "${name.text}".`;
    context.unlisted(name, "bad-selector", message, "The aggregates are", AGGREGATES.keys());
  } else if (!value && aggregate !== "count" && aggregate !== "collect") {
    const hint = `Write it like: ${aggregate}(Order o (o.paid), o.total)`;
    context.error(name, "bad-selector", `${aggregate} needs a value after the selector.`, hint);
  } else {
    value &&= aggregatedValue(checker, aggregate, value, declared);
    const result = resultOf(aggregate, value?.type ?? context.ruleset.locals[over.local].type);
    if (fit(result, declared) === "no") {
      context.error(
        syntax.type,
        "type-mismatch",
        `This ${aggregate} is ${described(result)}, not ${described(declared)}.`,
      );
    }
  }
  const local = context.declareLocal(scope, syntax.name, declared, "binding");
  const test = syntax.test && checker.condition(syntax.test);
  return { kind: "aggregate", aggregate, over, value, local: local.index, test, from, to };
}

function aggregatedValue(
  { context }: Checker,
  aggregate: Aggregate,
  value: Expression,
  declared: Type,
): Expression {
  if (aggregate === "count" || aggregate === "collect") return value;
  const { kind } = value.type;
  const ordered = aggregate === "min" || aggregate === "max";
  if (ordered && (kind === "string" || kind === "date")) return value;
  if (kind === "decimal" || declared.kind === "decimal") {
    const type = declared.kind === "double" ? DOUBLE : DECIMAL;
    return widened(coerce(context, value, type, aggregate), type);
  }
  const untyped = kind === "object" && aggregate !== "average" && (ordered || isNumeric(declared));
  return coerce(context, value, untyped ? declared : DOUBLE, aggregate);
}

function resultOf(aggregate: Aggregate, value: Type): Type {
  if (aggregate === "count") return INTEGER;
  return aggregate === "average" && value.kind !== "decimal"
    ? DOUBLE
    : aggregate === "collect"
      ? listOf(value)
      : value;
}

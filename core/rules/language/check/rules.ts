import type { Block, Expression, Rule, RuleBody } from "../checked";
import { lineAt } from "../lines";
import { errorAt } from "../problem";
import type { NameSyntax, RuleSyntax, SyntaxOf } from "../syntax/tree";
import { DOUBLE } from "../types";
import { testsOf } from "../walk";
import { checkArguments, widened } from "./calls";
import { checkClause } from "./clauses";
import { docOf } from "./comments";
import { type Context, FAULTY } from "./context";
import { type Checker, foldNumber } from "./expressions";
import { findVariable } from "./names";
import { checkSelector } from "./selectors";
import { checkBody, checkLocals, checkLoop } from "./statements";
import { resolveType } from "./typing";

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

/** `checker` is in the scope of the rule's block. */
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
    index: context.ruleset.rules.length,
    block: block.index,
    label: syntax.label?.text,
    line: lineAt(context.ruleset, from),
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
  const bound = body.kind === "when" ? body.selectors.map(({ name }) => name.text) : [];
  const reported = context.findings.length;
  const value = checker.as(priority, DOUBLE, "A priority");
  for (const finding of context.findings.slice(reported)) {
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

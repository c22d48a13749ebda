import { joined } from "../../../base";
import { BUILTINS } from "../builtins/catalogue";
import type { Arithmetic, Expression, Loop, Statement, Target } from "../checked";
import { BINARY_LEVELS, LEVEL } from "../syntax/operators";
import type {
  Declaration,
  ExpressionSyntax,
  Span,
  StatementSyntax,
  SyntaxOf,
} from "../syntax/tree";
import { DOUBLE, INTEGER, listOf, NULL, OBJECT, type Type } from "../types";
import { containsPart, fieldNamed } from "../walk";
import { methodsOf } from "./builtins";
import { type Context, FAULTY } from "./context";
import type { Checker } from "./expressions";
import { checkFuzzyClause } from "./fuzzy";
import { accessed, ownMethod } from "./java";
import { namespaceOf } from "./names";
import { arithmetic } from "./operators";
import { coerce, described, fit, resolveType } from "./typing";

type LoopSyntax = StatementSyntax & { kind: "while" | "do" | "for" | "each" };

/** The statements of a branch or a body, whose locals end with it. */
export function checkBody(
  checker: Checker,
  syntax: StatementSyntax,
  inLoop?: boolean,
): Statement[] {
  const inner = checker.within(checker.scope.inner(inLoop));
  const statements = syntax.kind === "braces" ? syntax.statements : [syntax];
  return joined(statements, (statement) => checkStatement(inner, statement));
}

function checkStatement(checker: Checker, syntax: StatementSyntax): Statement[] {
  const { context, scope } = checker;
  const { from, to } = syntax;
  switch (syntax.kind) {
    case "braces":
      return checkBody(checker, syntax);
    case "action":
      return checkAction(checker, syntax.value);
    case "declaration":
      return checkLocals(checker, syntax, "local");
    case "if": {
      const condition = checker.condition(syntax.condition);
      const actions = checkBody(checker, syntax.body);
      const otherwise = syntax.otherwise && checkBody(checker, syntax.otherwise);
      return [{ kind: "if", condition, actions, otherwise, from, to }];
    }
    case "return":
      return [checkReturn(checker, syntax)];
    case "break":
    case "continue":
      if (!scope.inLoop)
        context.error(
          syntax,
          "outside-loop",
          `"${syntax.kind}" is not inside a loop.`,
          "To end the block, write return or halt().",
        );
      return [{ kind: syntax.kind, from, to }];
    case "invalid":
      return [];
    default:
      return [checkLoop(checker, syntax)];
  }
}

export function checkLocals(
  checker: Checker,
  syntax: Declaration,
  role: "local" | "shared",
): Statement[] {
  const { context, scope } = checker;
  if (syntax.static || syntax.sets) {
    context.error(
      syntax,
      "bad-declaration",
      "A local cannot be static or have sets.",
      "Declare it in variables { … }.",
    );
  }
  const type = resolveType(context, syntax.type);
  return syntax.declarators.map(({ name, value: given, from, to }) => {
    const value = given && checker.as(given, type, name.text);
    const local = context.declareLocal(scope, name, type, role);
    if (role === "local") return { kind: "declare", local: local.index, value, from, to };
    scope.block?.shared.push(local);
    const target = {
      kind: "local",
      local: local.index,
      type,
      from: name.from,
      to: name.to,
    } as const;
    return {
      kind: "assign",
      target,
      value: value ?? { kind: "literal", value: null, type: NULL, from, to },
      from,
      to,
    };
  });
}

function checkReturn(checker: Checker, syntax: StatementSyntax & { kind: "return" }): Statement {
  const { context, scope } = checker;
  const { from, to } = syntax;
  const { block } = scope;
  if (!block)
    return { kind: "return", value: syntax.value && checker.value(syntax.value), from, to };
  const isVoid = block.result.kind === "void";
  if (syntax.value && !isVoid) {
    return {
      kind: "return",
      value: checker.as(syntax.value, block.result, `The result of ${block.name}`),
      from,
      to,
    };
  }
  if (syntax.value) {
    context.error(
      syntax,
      "bad-return",
      `${block.name} is void, so it returns no value.`,
      "Give the block a type in place of void.",
    );
  } else if (!isVoid)
    context.error(syntax, "bad-return", `${block.name} has to return ${described(block.result)}.`);
  return { kind: "return", from, to };
}

export function checkLoop(outer: Checker, syntax: LoopSyntax): Loop {
  const { from, to } = syntax;
  const checker = outer.within(outer.scope.inner());
  switch (syntax.kind) {
    case "while":
      return {
        kind: "while",
        condition: checker.condition(syntax.condition),
        body: checkBody(checker, syntax.body, true),
        from,
        to,
      };
    case "do": {
      const body = checkBody(checker, syntax.body, true);
      return {
        kind: "do",
        until: syntax.until === true,
        condition: checker.condition(syntax.condition),
        body,
        from,
        to,
      };
    }
    case "for": {
      const start = syntax.start.flatMap((statement) => checkStatement(checker, statement));
      const condition = syntax.condition && checker.condition(syntax.condition);
      const step = syntax.step.flatMap((statement) => checkStatement(checker, statement));
      return {
        kind: "for",
        start,
        condition,
        step,
        body: checkBody(checker, syntax.body, true),
        from,
        to,
      };
    }
    case "each":
      return checkEach(checker, syntax);
  }
}

function checkEach(checker: Checker, syntax: LoopSyntax & { kind: "each" }): Loop {
  const { context, scope } = checker;
  const { from, to } = syntax;
  const type = resolveType(context, syntax.type);
  let list = checker.value(syntax.list);
  if (list.type.kind === "series") {
    list = {
      kind: "builtin",
      id: "Series.toList",
      overload: BUILTINS.findIndex(({ id }) => id === "Series.toList"),
      pure: true,
      arguments: [list],
      type: listOf(OBJECT),
      from: list.from,
      to: list.to,
    };
  }
  // The loop checks each element itself, so an untyped list needs no cast.
  const wanted: Type = listOf(
    list.type.kind === "list" && fit(list.type.element, type) === "no" ? type : OBJECT,
  );
  list = coerce(context, list, wanted, "This loop");
  const local = context.declareLocal(scope, syntax.name, type, "local");
  return {
    kind: "each",
    local: local.index,
    list,
    body: checkBody(checker, syntax.body, true),
    from,
    to,
  };
}

/** An expression used as a statement: an assignment, a call or a fuzzy conclusion. */
function checkAction(checker: Checker, syntax: ExpressionSyntax): Statement[] {
  const { context } = checker;
  const { from, to } = syntax;
  if (syntax.kind === "step") {
    const one: Expression = { kind: "literal", value: 1, type: INTEGER, from: to, to };
    const target = checkTarget(checker, syntax.operand);
    if (!target || coerce(context, target, DOUBLE, syntax.operator).type === FAULTY) return [];
    return update(context, syntax, target, syntax.operator === "++" ? "+" : "-", one);
  }
  if (syntax.kind === "binary" && BINARY_LEVELS.get(syntax.operator) === LEVEL.assign)
    return checkAssignment(checker, syntax);
  if (syntax.kind === "and" && syntax.operands.every(({ kind }) => kind === "is")) {
    return syntax.operands.flatMap((operand) => checkAction(checker, operand));
  }
  if (syntax.kind === "is") {
    const clause = checkFuzzyClause(checker, syntax);
    return clause ? [{ kind: "conclude", ...clause, from, to }] : [];
  }
  const inOwnWords = syntax.kind === "call" ? checkJavaAction(checker, syntax) : undefined;
  if (inOwnWords) return inOwnWords;
  const expression = checker.any(syntax);
  if (syntax.kind === "call") return [{ kind: "evaluate", expression, from, to }];
  if (expression.type !== FAULTY) {
    const hint =
      syntax.kind === "binary" && syntax.operator === "=="
        ? "To assign, write =."
        : "An action is an assignment or a call.";
    context.error(syntax, "not-an-action", `${context.text(syntax)} does nothing.`, hint);
  }
  return [];
}

/** The calls that stand for statements: `returnFromRuleBlock(x)` and `order.setTotal(x)`. */
function checkJavaAction(checker: Checker, syntax: SyntaxOf<"call">): Statement[] | undefined {
  const { context } = checker;
  const { object, name, arguments: given, from, to } = syntax;
  if (given.length > 1) return undefined;
  const isOwn = context.blocks.has(name.text) || context.functions.has(name.text);
  if (name.text === "returnFromRuleBlock" && !isOwn)
    return [checkReturn(checker, { kind: "return", value: given.at(0), from, to })];
  if (!object || object.kind === "this" || given.length === 0 || !accessed(name, "set"))
    return undefined;
  if (namespaceOf(checker, object) !== undefined) return undefined;
  const { type } = checker.value(object);
  const isOpen =
    type.kind === "object" && methodsOf(type, ownMethod(type, syntax).name.text).length === 0;
  if (type.kind !== "class" && !isOpen) return undefined;
  const fields = type.kind === "class" ? context.ruleset.classes[type.index].fields : [];
  const field = accessed(name, "set", fields)!;
  const left = { kind: "member", object, name: field, from, to: name.to } as const;
  return checkAssignment(checker, {
    kind: "binary",
    operator: "=",
    left,
    right: given[0],
    from,
    to,
  });
}

function checkAssignment(checker: Checker, syntax: SyntaxOf<"binary">): Statement[] {
  const { context } = checker;
  const { from, to, operator } = syntax;
  const target = checkTarget(checker, syntax.left);
  const given = checker.value(syntax.right, operator === "=" ? target?.type : undefined);
  if (!target) return [];
  if (operator !== "=") return update(context, syntax, target, operator[0] as Arithmetic, given);
  const value = coerce(context, given, target.type, target);
  warnOutsideDomain(context, target, value);
  return [{ kind: "assign", target, value, from, to }];
}

export function checkTarget(checker: Checker, syntax: ExpressionSyntax): Target | undefined {
  const { context, scope } = checker;
  const target = checker.value(syntax);
  const binding = syntax.kind === "name" ? scope.find(syntax.name.text) : undefined;
  if (binding && ("value" in binding || binding.local.role === "binding")) {
    const message = `${context.text(syntax)} is given by a selector or a template, and cannot be assigned.`;
    context.error(syntax, "bad-target", message);
    return undefined;
  }
  const { kind } = target;
  if (
    kind === "variable" ||
    kind === "local" ||
    kind === "field" ||
    kind === "member" ||
    kind === "index"
  )
    return target;
  if (target.type !== FAULTY) {
    context.error(
      syntax,
      "bad-target",
      `${context.text(syntax)} cannot be assigned.`,
      "Assign to a variable, a field or an item of a list.",
    );
  }
  return undefined;
}

/** `target = target op value`. Whatever picks the target and has an effect is evaluated once, first. */
function update(
  context: Context,
  span: Span,
  written: Target,
  operator: Arithmetic,
  operand: Expression,
): Statement[] {
  const { from, to } = span;
  const statements: Statement[] = [];
  const once = (part: Expression): Expression => {
    if (!callsSomething(part)) return part;
    const { locals } = context.ruleset;
    const { type, from, to } = part;
    const local = locals.length;
    locals.push({ index: local, name: context.text(part), type, role: "local", from, to });
    statements.push({ kind: "declare", local, value: part, from, to });
    return { kind: "local", local, type, from, to };
  };
  const target = { ...written };
  if ("object" in target) target.object = once(target.object);
  if (target.kind === "index") target.index = once(target.index);
  const result = arithmetic(context, span, operator, { ...target }, operand);
  const value = coerce(context, result, target.type, target);
  return [...statements, { kind: "assign", target, value, from, to }];
}

function callsSomething(expression: Expression): boolean {
  return containsPart(expression, (part) =>
    part.kind === "builtin" ? !part.pure : part.kind === "callBlock" || part.kind === "callHost",
  );
}

export function warnOutsideDomain(context: Context, target: Expression, value: Expression): void {
  const domain = fieldNamed(context.ruleset, target)?.domain;
  if (!domain || value.kind !== "literal" || value.value === null) return;
  const literal = value.value;
  const inside =
    domain.kind === "continuous"
      ? Number(literal) >= domain.low && Number(literal) <= domain.high
      : domain.values.some((allowed) => allowed === literal);
  if (inside) return;
  const allowed =
    domain.kind === "continuous"
      ? `values from ${domain.low} to ${domain.high}`
      : domain.values
          .slice(0, 12)
          .map((each) => JSON.stringify(each))
          .join(", ");
  context.warn(
    value,
    "outside-domain",
    `${context.text(target)} will refuse ${context.text(value)}.`,
    `It takes ${allowed}.`,
  );
}

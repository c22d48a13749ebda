import { BUILTINS } from "../builtins/catalogue";
import type { Loop, Statement } from "../checked";
import type { Declaration, StatementSyntax } from "../syntax/tree";
import { listOf, NULL, OBJECT, type Type } from "../types";
import { checkAction } from "./actions";
import type { Checker } from "./expressions";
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
  return statements.flatMap((statement) => checkStatement(inner, statement));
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

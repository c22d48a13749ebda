import { implementationOf } from "../../../language/builtins/declare";
import type { Block, Expression, Rule, Statement } from "../../../language/checked";
import { actionsOf, conditionsOf, expressionsOf } from "../../../language/walk";
import { walkStatements } from "../../../language/walk";

/** A rule's statements, nested ones included. */
export function statementsOf(rule: Rule): Statement[] {
  const statements: Statement[] = [];
  walkStatements(actionsOf(rule.body), (statement) => statements.push(statement));
  return statements;
}

/** Every outermost expression that running a block may evaluate. */
export function expressionsIn(block: Block): Expression[] {
  return [
    ...block.settings.map(({ value }) => value),
    ...block.rules.flatMap((rule) => [
      ...(typeof rule.priority === "number" ? [] : [rule.priority]),
      ...conditionsOf(rule.body),
      ...statementsOf(rule).flatMap(expressionsOf),
    ]),
  ];
}

export function callsBuiltin(part: Expression, ...names: string[]): boolean {
  return part.kind === "builtin" && names.includes(implementationOf(part.id));
}

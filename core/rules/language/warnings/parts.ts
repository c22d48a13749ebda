import type { Block, Expression, Rule, Ruleset, Statement } from "../checked";
import { actionsOf, conditionsOf, expressionsOf, walkExpression, walkStatements } from "../walk";

export type Assignment = Extract<Statement, { kind: "assign" }>;

/** Visits every expression that a rule reads, and everything in those. */
export function walkRule(rule: Rule, visit: (part: Expression) => void): void {
  for (const condition of conditionsOf(rule.body)) walkExpression(condition, visit);
  walkStatements(actionsOf(rule.body), (statement) => {
    for (const expression of expressionsOf(statement)) walkExpression(expression, visit);
  });
}

export function containsPart(expression: Expression, is: (part: Expression) => boolean): boolean {
  let found = false;
  walkExpression(expression, (part) => (found ||= is(part)));
  return found;
}

export function blockNamed(ruleset: Ruleset, name: string): Block | undefined {
  return ruleset.blocks.find((block) => block.name === name);
}

export function settingOf(block: Block, name: string): Expression | undefined {
  return block.settings.find((setting) => setting.name === name)?.value;
}

/** The operands of a condition's outermost `and`. */
export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (!condition) return [];
  return condition.kind === "and" ? condition.operands.flatMap(conjunctsOf) : [condition];
}

export function isPatternEngine(block: Block): boolean {
  return /^PatternMatch(Rete|Lite)?$/.test(block.engine);
}

export function callsBuiltin(statement: Statement, id: RegExp): boolean {
  if (statement.kind !== "evaluate") return false;
  return statement.expression.kind === "builtin" && id.test(statement.expression.id);
}

/** Whether these actions can stop the engine, or take a rule out of play. */
export function endsBlock(actions: readonly Statement[]): boolean {
  let ends = false;
  walkStatements(actions, (statement) => {
    ends ||= statement.kind === "return" || callsBuiltin(statement, /^(halt|disable)/);
  });
  return ends;
}

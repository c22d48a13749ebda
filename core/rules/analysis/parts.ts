import type { Block, Expression, Statement } from "../language/checked";
import { walkStatements } from "../language/walk";

export type Assignment = Extract<Statement, { kind: "assign" }>;

export function settingOf(block: Block, name: string): Expression | undefined {
  return block.settings.find((setting) => setting.name === name)?.value;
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

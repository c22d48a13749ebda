import type { Trait } from "../language/builtins/catalogue";
import type { Block, Expression, Statement } from "../language/checked";
import { hasTrait, walkStatements } from "../language/walk";

export type Assignment = Extract<Statement, { kind: "assign" }>;

export function settingOf(block: Block, name: string): Expression | undefined {
  return block.settings.find((setting) => setting.name === name)?.value;
}

export function callsBuiltin(statement: Statement, trait: Trait): boolean {
  return statement.kind === "evaluate" && hasTrait(statement.expression, trait);
}

/** Whether these actions can stop the engine, or take a rule out of play. */
export function endsBlock(actions: readonly Statement[]): boolean {
  let ends = false;
  walkStatements(actions, (statement) => {
    ends ||= statement.kind === "return" || callsBuiltin(statement, "stopsRules");
  });
  return ends;
}

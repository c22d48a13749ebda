import type { Expression, Rule, Statement } from "../language/checked";
import { containsPart, containsStatement, hasEffect, walkStatements } from "../language/walk";
import { type Analysis, type Assignment, endsBlock } from "./analysis";
import { allOf, type CaseSet } from "./cases/caseSets";

/** A rule's actions, or those after its `else`, with the cases in which they run. */
interface Branch {
  caseSet: CaseSet;
  actions: Statement[];
}

interface Reached {
  action: Assignment;
  /** The cases in which it runs. */
  caseSet: CaseSet;
  branch: Branch;
  /** The branch can stop the engine. */
  ends: boolean;
}

/** A rule's assignments to variables and fields, as far as it can be told when each runs. */
export function assignmentsOf(analysis: Analysis, rule: Rule): Reached[] {
  const found: Reached[] = [];
  function visit(actions: Statement[], caseSet: CaseSet, branch: Branch, ends: boolean): void {
    for (const action of actions) {
      if (action.kind === "assign" && action.target.kind !== "local")
        found.push({ action, caseSet, branch, ends });
      if (action.kind === "if" && isSteady(analysis, action.condition, rule, branch)) {
        const where = (truth: boolean): CaseSet =>
          allOf([caseSet, analysis.caseSets.of(action.condition, truth)]);
        visit(action.actions, where(true), branch, ends);
        if (action.otherwise) visit(action.otherwise, where(false), branch, ends);
      }
      if (ends && containsStatement([action], ({ kind }) => kind === "return")) return;
    }
  }
  for (const branch of branchesOf(analysis, rule))
    visit(branch.actions, branch.caseSet, branch, endsBlock(branch.actions));
  return found;
}

function branchesOf({ caseSets }: Analysis, { body }: Rule): Branch[] {
  if (body.kind === "when") {
    const { kind, test } = body.selectors[0];
    if (kind !== "fact" || body.selectors.length > 1) return [];
    return [{ caseSet: test ? caseSets.of(test) : [new Map()], actions: body.actions }];
  }
  if (body.kind !== "if" && body.kind !== "policy") return [];
  const branches = [{ caseSet: caseSets.of(body.condition), actions: body.actions }];
  if (body.kind === "policy" || !body.otherwise) return branches;
  return [...branches, { caseSet: caseSets.of(body.condition, false), actions: body.otherwise }];
}

/** Whether a nested condition has the value that it would have had when the rule was chosen. */
function isSteady(
  { ruleset }: Analysis,
  condition: Expression,
  rule: Rule,
  branch: Branch,
): boolean {
  const assigned: Expression[] = [];
  walkStatements(
    branch.actions,
    (action) => action.kind === "assign" && assigned.push(action.target),
  );
  return !containsPart(condition, (part) => {
    if (part.kind === "variable" || part.kind === "is") return rule.writes.includes(part.variable);
    if (part.kind === "local") return ruleset.locals[part.local].role !== "binding";
    if (part.kind === "field")
      return assigned.some((target) => target.kind === "field" && target.field === part.field);
    const isOpaque = ["list", "series", "table", "object"].includes(part.type.kind);
    return isOpaque || part.kind === "callBlock" || hasEffect(part, ruleset);
  });
}

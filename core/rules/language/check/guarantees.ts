import type { Expression } from "../checked";
import { lineAt } from "../lines";
import { printExpression } from "../print/expressions";
import type { ExpressionSyntax, GuaranteesSyntax, GuaranteeSyntax } from "../syntax/tree";
import { hasEffect, walkExpression } from "../walk";
import { docOf } from "./comments";
import { type Context, Scope } from "./context";
import { Checker } from "./expressions";

/** Needs to know which blocks are pure. */
export function declareGuarantees(context: Context, sections: readonly GuaranteesSyntax[]): void {
  const named = new Map<string, GuaranteeSyntax>();
  for (const syntax of sections.flatMap(({ guarantees }) => guarantees)) {
    const { name, premise, conclusion, from, to } = syntax;
    context.register(named, name, syntax, "guarantee");
    const sides = premise ? [premise, conclusion] : [conclusion];
    context.ruleset.guarantees.push({
      name: name.text,
      line: lineAt(context.ruleset, from),
      comment: docOf(syntax).comment,
      text: sides.map((side) => printExpression(side).replace(/\s*\n\s*/g, " ")).join(" implies "),
      premise: premise && checkSide(context, premise),
      conclusion: checkSide(context, conclusion),
      from,
      to,
    });
  }
}

function checkSide(context: Context, syntax: ExpressionSyntax): Expression {
  const side = new Checker(context, new Scope()).condition(syntax);
  walkExpression(side, (part) => {
    if (!hasEffect(part, context.ruleset)) return;
    const message = `A guarantee cannot call ${context.text(part)}, which may change something or answer differently each time.`;
    context.error(part, "impure-test", message, "Keep the result in a variable, and test that.");
  });
  return side;
}

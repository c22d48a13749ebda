import type { Expression, Local, Ruleset } from "../checked";
import { parseExpression } from "../parse/parse";
import type { Finding } from "../problem";
import { Context, Scope } from "./context";
import { Checker } from "./expressions";

/**
 * Checks one expression, such as a watch, against a ruleset and the locals in sight; a later local
 * hides an earlier one of its name. The spans of findings lie in `text`, those of the expression and
 * of quick fixes in `source`.
 */
export function checkExpression(
  ruleset: Ruleset,
  text: string,
  locals: readonly Local[] = [],
): { expression?: Expression; source: string; findings: Finding[] } {
  const { syntax, findings, offset } = parseExpression(text);
  const source = " ".repeat(offset) + text;
  if (!syntax) return { source, findings };
  const context = new Context({ ...ruleset, source }, {});
  for (const { label, from, to } of ruleset.rules) {
    if (label !== undefined)
      context.labels.set(label, { kind: "rule", body: { kind: "invalid", from, to }, from, to });
  }
  const scope = new Scope();
  for (const local of locals) scope.bind(local.name, { local });
  const expression = new Checker(context, scope).value(syntax);
  const faults = context.findings
    .filter(({ severity }) => severity === "error")
    .map((finding) => ({ ...finding, from: finding.from - offset, to: finding.to - offset }));
  return { expression: faults.length === 0 ? expression : undefined, source, findings: faults };
}

import type { Expression, Local, Ruleset } from "../checked";
import type { Environment } from "../environment";
import { findLineStarts, type LineMap } from "../lines";
import { type Parsed, parseExpression } from "../parse/parse";
import { checkClauses } from "../predicates/checkClauses";
import type { Finding } from "../problem";
import { type Member, rulesIn } from "../syntax/tree";
import { declareBlock, declareLabel } from "./blocks";
import { lastingVariables } from "./blockVariables";
import { docOf } from "./comments";
import { Context, type Reference, Scope } from "./context";
import { declareClasses, declareFunctions, declareVariables, listVariables } from "./declarations";
import { findEffects } from "./effects";
import { Checker } from "./expressions";
import { declareGuarantees } from "./guarantees";
import { declareImports } from "./imports";
import { findPitfalls } from "./pitfalls/pitfalls";
import type { Recall } from "./recall";
import { checkTemplate } from "./rules";
import { declareTable } from "./tables";

export interface ParsedText {
  /** The ruleset as text: what was given, or what its XML prints as. */
  text: string;
  parsed: Parsed;
  xmlLines?: LineMap;
}

/** Resolves and types a parsed ruleset. Every use of a name is added to `references`, if given. */
export function checkSyntax(
  { text: source, parsed, xmlLines }: ParsedText,
  environment: Environment,
  { references, recall }: { references?: Reference[]; recall?: Recall } = {},
): { ruleset: Ruleset; findings: Finding[] } {
  const { syntax } = parsed;
  const ruleset: Ruleset = {
    name: syntax.name.text,
    comment: docOf(syntax).comment,
    source,
    lineStarts: findLineStarts(source),
    xmlLines,
    classes: [],
    variables: [],
    inputs: [],
    outputs: [],
    functions: [],
    blocks: [],
    rules: [],
    locals: [],
    guarantees: [],
  };
  const context = new Context(ruleset, environment);
  context.references = references;
  context.doubtful = new Set(
    parsed.damaged.flatMap(
      ({ from, to }) => source.slice(from, to).match(/[\p{L}\p{N}_$]+/gu) ?? [],
    ),
  );
  const members = <Kind extends Member["kind"]>(...kinds: Kind[]): (Member & { kind: Kind })[] =>
    syntax.members.filter((member): member is Member & { kind: Kind } =>
      kinds.some((kind) => kind === member.kind),
    );

  const fields = declareClasses(context, members("class"));
  const reportImports = declareImports(context, syntax);
  const variables = declareVariables(context, [
    ...members("variables").flatMap(({ declarations }) => declarations),
    ...members("block").flatMap(lastingVariables),
  ]);
  for (const section of members("functions")) declareFunctions(context, section);
  for (const section of members("inputs", "outputs")) listVariables(context, section);
  const blocks = members("block", "table").map((block) =>
    block.kind === "table" ? declareTable(context, block) : declareBlock(context, block),
  );
  for (const rule of rulesIn(syntax)) declareLabel(context, rule);
  for (const initialise of [...variables, ...fields]) initialise();
  for (const template of members("rule"))
    checkTemplate(new Checker(context, new Scope()), template);
  recall?.begin(context);
  for (const checkRules of blocks) checkRules(recall);
  findEffects(context, recall?.purity);
  declareGuarantees(context, members("guarantees"));
  reportImports();

  // A clause with a syntax error would make its predicate look unknown.
  const clauses = parsed.findings.length === 0 ? checkClauses(ruleset) : [];
  const findings = parsed.findings.concat(context.findings, clauses);
  const mayHavePitfalls =
    context.risks > 0 && findings.every(({ severity }) => severity !== "error");
  return { ruleset, findings: mayHavePitfalls ? findings.concat(findPitfalls(ruleset)) : findings };
}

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
  const context = new Context({ ...ruleset, classes: [...ruleset.classes], source }, {});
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

import type { Ruleset } from "../checked";
import type { Environment } from "../environment";
import { findLineStarts, type LineMap } from "../lines";
import type { Parsed } from "../parse/parse";
import { checkClauses } from "../predicates/checkClauses";
import type { Finding } from "../problem";
import { type Member, rulesIn } from "../syntax/tree";
import { declareBlock, declareLabel } from "./blocks";
import { docOf } from "./comments";
import { Context, type Reference, Scope } from "./context";
import { declareClasses, declareFunctions, declareVariables, listVariables } from "./declarations";
import { findEffects } from "./effects";
import { Checker } from "./expressions";
import { checkTemplate } from "./rules";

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
  references?: Reference[],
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
  const variables = declareVariables(
    context,
    members("variables").flatMap(({ declarations }) => declarations),
  );
  for (const section of members("functions")) declareFunctions(context, section);
  for (const section of members("inputs", "outputs")) listVariables(context, section);
  const blocks = members("block").map((block) => declareBlock(context, block));
  for (const rule of rulesIn(syntax)) declareLabel(context, rule);
  for (const initialise of [...variables, ...fields]) initialise();
  for (const template of members("rule"))
    checkTemplate(new Checker(context, new Scope()), template);
  for (const checkRules of blocks) checkRules();
  findEffects(context);

  // A clause with a syntax error would make its predicate look unknown.
  const clauses = parsed.findings.length === 0 ? checkClauses(ruleset) : [];
  return { ruleset, findings: parsed.findings.concat(context.findings, clauses) };
}

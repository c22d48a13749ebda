import type { SyntaxNode, Tree } from "@lezer/common";
import { findBuiltins } from "../language/check/builtins";
import { checkExpression } from "../language/check/check";
import { HEDGES } from "../language/check/fuzzy";
import { TYPE_NAMES } from "../language/check/typing";
import type { Local } from "../language/checked";
import { ARL_CONSTANTS, ENGINES } from "../language/engines";
import { LIBRARY_PREDICATES, SYSTEM_PREDICATES } from "../language/predicates/library";
import { unquoteName } from "../language/syntax/names";
import { listOf, type Type } from "../language/types";
import { allFields } from "../language/walk";
import { hitPolicies, valuesInCell } from "./completeCell";
import type { Digest } from "./digest";
import * as offers from "./offers";
import type { Offer } from "./offers";

/** How much text before the cursor is looked at. */
const REACH = 4000;
const NAME = String.raw`(?:[\p{ID_Start}_$][\p{ID_Continue}$]*|\x60[^\x60\n]*\x60)`;
const DECLARED = new RegExp(String.raw`(${NAME})(?:<(${NAME})>)?((?:\[\])*)(?=\s+(${NAME}))`, "gu");
const SUBJECT_IS = new RegExp(String.raw`(${NAME})\s+is\s+((?:\w+\s+)*)$`, "u");
const CALL_TEXT = new RegExp(String.raw`(?:(${NAME})\.)?(\w+)\(([^()"]*,)?\s*$`, "u");
const COMPARED = new RegExp(String.raw`(${NAME})\s*[=!]?=\s*$`, "u");
const TYPED_SO_FAR = /(?:`[^`\n]*|[\p{ID_Continue}]*)$/u;

type Known = Pick<Digest, "ruleset" | "environment" | "outline" | "predicates">;

export interface Place {
  tree: Tree;
  /** Gives part of the text, which may have changed since the digest was made. */
  slice(from: number, to: number): string;
  offset: number;
}

/** What could be written at a place, and where the word that it would replace starts. */
export function completeAt(
  digest: Known,
  place: Place,
): { from: number; offers: Offer[] } | undefined {
  const { tree, offset } = place;
  const node = tree.resolveInner(offset, -1);
  if (node.name.endsWith("Comment") || node.name === "CellNote") return undefined;
  const textBefore = (end: number): string => place.slice(Math.max(0, end - REACH), end);
  if (
    node.name === "String" &&
    (offset < node.to || !/^(["']).*\1$/.test(place.slice(node.from, node.to)))
  ) {
    return { from: node.from + 1, offers: inString(digest, textBefore(node.from).slice(-200)) };
  }
  const line = textBefore(offset).slice(-300).split("\n").at(-1) ?? "";
  const closed = (line.match(/`/g)?.length ?? 0) % 2 === 0;
  const typed =
    (closed ? /\p{ID_Continue}*$/u : TYPED_SO_FAR).exec(
      closed ? line : line.slice(line.lastIndexOf("`")),
    )?.[0] ?? "";
  if (/^\d/.test(typed)) return undefined;
  const from = offset - typed.length;
  return { from, offers: inCode(digest, place, ancestorsOf(node), textBefore(from)) };
}

function ancestorsOf(node: SyntaxNode): Map<string, SyntaxNode> {
  const ancestors = new Map<string, SyntaxNode>();
  for (let at: SyntaxNode | null = node; at; at = at.parent)
    if (!ancestors.has(at.name)) ancestors.set(at.name, at);
  return ancestors;
}

function inCode(
  digest: Known,
  place: Place,
  ancestors: Map<string, SyntaxNode>,
  text: string,
): Offer[] {
  const { ruleset, environment } = digest;
  const before = text.slice(-300);
  if (/\busing\s+$/.test(before)) return offers.engines(environment);
  if (
    /\btable\s+[^\s({]+(\([^)]*\))? +$/.test(before) &&
    !ancestors.has("Rows") &&
    !ancestors.has("Clauses")
  )
    return hitPolicies();
  const row = ancestors.get("Row");
  const values = row && valuesInCell(ruleset, row, place.slice, place.offset);
  if (values) return values;
  if (/\bARL\.$/.test(before)) return afterArl(before);
  if (ancestors.has("Clauses") || ancestors.has("TermSettings")) {
    if (before.endsWith("$")) return offers.variables(ruleset);
    if (/(?:^|[\n.{])\s*:-\s*$/.test(before))
      return ["table", "dynamic"].map((label) => ({ label, kind: "keyword" }));
    const builtIn = [...SYSTEM_PREDICATES, ...LIBRARY_PREDICATES].flatMap(
      (key) => /^[a-z]\w*/.exec(key) ?? [],
    );
    return [...new Set([...digest.predicates, ...builtIn])].map((label) => ({
      label,
      kind: "function",
    }));
  }
  const locals = localsAt(digest, place, ancestors);
  if (before.endsWith(".")) return afterDot(digest, locals, before.slice(0, -1));
  const [, subject, words] = SUBJECT_IS.exec(before) ?? [];
  const fuzzy =
    subject && ruleset.variables.find(({ name }) => name === unquoteName(subject))?.fuzzy;
  if (fuzzy && words.split(/\s+/).every((word) => word === "" || HEDGES.has(word)))
    return offers.setsAndHedges(fuzzy);
  if (/\bnew\s+$/.test(before)) return offers.constructors(ruleset);
  if (ancestors.has("NameSection") || ancestors.has("Periods")) return offers.variables(ruleset);
  if (ancestors.has("Guarantees")) return [offers.IMPLIES, ...offers.inExpression(ruleset)];
  if ((ancestors.has("Variables") || ancestors.has("Fields")) && !/=[^;{]*$/.test(before)) {
    const startsLine = /(?:[;{}/\n]|\bstatic)\s*$/.test(before);
    const columns = offers.columns(digest, ancestors.has("Fields"));
    return startsLine ? offers.types(ruleset, /\bFuzzy\([^)]*\)\s*\{[^}]*$/.test(text)) : columns;
  }
  if (
    !row &&
    !ancestors.has("Rules") &&
    !ancestors.has("Rule") &&
    !ancestors.has("Arguments") &&
    !ancestors.has("Declarator")
  ) {
    return [...offers.MEMBERS, ...offers.types(ruleset, false)];
  }
  return [...offers.locals(locals), ...offers.inExpression(ruleset)];
}

function afterArl(before: string): Offer[] {
  const [, engine = "", setting] =
    /\busing\s+(\w+)\s*\((?:[^{]*?ARL\.(\w+)\s*=\s*|[^{]*?)ARL\.$/.exec(before) ?? [];
  const settings = ENGINES.get(engine)?.settings;
  const constant = (label: string, help?: string): Offer => ({ label, kind: "constant", help });
  const values = settings?.get(setting)?.values;
  if (values && typeof values !== "string") return values.map((value) => constant(value));
  return settings
    ? [...settings].map(([name, { help }]) => constant(name, help))
    : ARL_CONSTANTS.map((name) => constant(name));
}

/** Found in the text, not the tree: the rule that is being typed is seldom whole. */
function localsAt(
  { ruleset }: Known,
  { slice, offset }: Place,
  ancestors: Map<string, SyntaxNode>,
): Local[] {
  const block = ancestors.get("Block");
  const name = block?.getChild("BlockName");
  const parameters = block?.getChild("Parameters");
  const start = Math.max(offset - REACH, ancestors.get("Rule")?.from ?? offset);
  const text = `${parameters ? slice(parameters.from, parameters.to) : ""};${slice(start, offset)}`;
  const typeNamed = (written: string): Type | undefined => {
    const own = ruleset.classes.find((each) => each.name === unquoteName(written));
    return own ? { kind: "class", index: own.index, name: own.name } : TYPE_NAMES.get(written);
  };
  const shared =
    name &&
    ruleset.blocks.find((each) => each.name === unquoteName(slice(name.from, name.to)))?.shared;
  const declared = [...text.matchAll(DECLARED)].flatMap(
    ([, base, argument, brackets, local]): Local[] => {
      let type = typeNamed(argument ?? base);
      if (!type) return [];
      for (let count = brackets.length / 2 + (argument ? 1 : 0); count > 0; count--)
        type = listOf(type);
      return [{ index: 0, name: unquoteName(local), type, role: "local", from: 0, to: 0 }];
    },
  );
  return [...(shared ?? []), ...declared];
}

function afterDot({ ruleset }: Known, locals: readonly Local[], before: string): Offer[] {
  const receiver = receiverOf(before);
  if (receiver === "this") return offers.variables(ruleset);
  const type = checkExpression(ruleset, receiver, locals).expression?.type;
  return type ? offers.members(ruleset, type) : offers.functions(`${receiver}.`);
}

/** The chain of names, calls and indices that a text ends with. */
function receiverOf(text: string): string {
  let depth = 0;
  let at = text.length;
  for (; at > 0; at--) {
    const char = text[at - 1];
    if (char === "`" || char === '"') at = text.lastIndexOf(char, at - 2) + 1 || at;
    else if (char === ")" || char === "]") depth++;
    else if (depth > 0) depth -= char === "(" || char === "[" ? 1 : 0;
    else if (!/[\p{ID_Continue}$.]/u.test(char)) break;
  }
  return (/\bnew\s+$/.exec(text.slice(0, at))?.[0] ?? "") + text.slice(at);
}

function inString(digest: Known, before: string): Offer[] {
  const { ruleset, environment } = digest;
  const [, receiver, callee] = CALL_TEXT.exec(before) ?? [];
  const texts = (labels: Iterable<string> = []): Offer[] =>
    [...labels].map((label) => ({
      label,
      kind: "text",
      insert: JSON.stringify(label).slice(1, -1),
    }));
  if (receiver) {
    const { initial } = ruleset.variables.find(({ name }) => name === unquoteName(receiver)) ?? {};
    const [first] = initial?.kind === "builtin" ? initial.arguments : [];
    const name = first?.kind === "literal" ? String(first.value) : "";
    return texts(
      ["score", "reasons", "because"].includes(callee)
        ? environment.models?.get(name)?.classes
        : environment.tables?.get(name)?.columns,
    );
  }
  if (callee === "Model" || callee === "Table")
    return texts(environment[callee === "Model" ? "models" : "tables"]?.keys());
  const takes = findBuiltins("function", callee)[0]?.parameters[0]?.type;
  if (takes === "block") return texts(ruleset.blocks.map(({ name }) => name));
  if (takes === "rule")
    return texts(digest.outline.flatMap(({ kind, title }) => (kind === "rule" && title) || []));
  const compared = unquoteName(COMPARED.exec(before)?.[1] ?? "");
  const { domain } = allFields(ruleset).find(({ name }) => name === compared) ?? {};
  return texts(domain?.kind === "categorical" ? domain.values : []);
}

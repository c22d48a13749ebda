import type { Tree } from "@lezer/common";
import { parser } from "../grammar/generated/parser";
import { errorAt, type Finding } from "../problem";
import type { ExpressionSyntax, RulesetSyntax, Span } from "../syntax/tree";
import { Descent } from "./descent";
import { buildWithoutComments } from "./expressions";
import { MOST_CHARACTERS, tooDeepAt } from "./limits";
import { buildRuleset } from "./members";
import { type Node, readNodes } from "./nodes";
import { Reader } from "./reader";
import { SoundRules } from "./soundRules";
import { explainStumbles } from "./syntaxErrors";

export interface Parsed {
  /** Partial when there are findings. */
  syntax: RulesetSyntax;
  findings: Finding[];
  /** Text outside rules that made no sense, and may have been meant to declare something. */
  damaged: Span[];
}

/** Reads the text form. Any text gives a tree. `sound` may hold the rules of an earlier text. */
export function parseRuleset(source: string, sound = new SoundRules()): Parsed {
  if (source.length > MOST_CHARACTERS) {
    const message = "The ruleset is longer than the limit of 20 million characters.";
    return unread(errorAt({ from: 0, to: 0 }, "too-long", message));
  }
  // Such as a data file given by mistake, which would have an error on every line.
  if (!/ruleset/i.test(source)) {
    const hint = "A ruleset is written: ruleset Name { … }";
    return unread(errorAt({ from: 0, to: 0 }, "syntax", "This is not a ruleset.", hint));
  }
  const { tree, cut } = sound.parse(source);
  if (!tree) {
    const message = "The ruleset has more than the limit of 1 million rules, clauses and rows.";
    return unread(errorAt({ from: 0, to: 0 }, "too-long", message));
  }
  const { root, comments, stumbles } = readNodes(tree, sound.nodesOf);
  // The parser cuts what is nested very deeply into pieces that make no sense.
  const deep = stumbles.find(({ tooDeep }) => tooDeep);
  if (deep) return unread(tooDeepAt(deep.from));
  const reader = new Reader(source, comments);
  const syntax = buildRuleset(reader, root);
  const damaged = stumbles
    .filter(({ parents }) => !parents.some(({ name }) => name === "Rule" || name === "ClauseRule"))
    .map(({ from, to, parents }) => {
      const { from: start, to: end } = parents.find(({ name }) => name === "Declaration") ?? {
        from,
        to,
      };
      return { from: start, to: end };
    });
  const findings = explainStumbles(source, stumbles, comments).concat(reader.findings);
  if (cut === undefined) return { syntax, findings, damaged };
  const rest = { from: cut, to: source.length };
  const last = errorAt(
    { from: cut, to: cut },
    "syntax",
    "After so many errors, the rest is not read.",
  );
  return {
    syntax,
    findings: [...findings.filter(({ to }) => to < cut), last],
    damaged: [...damaged, rest],
  };
}

/** With every token, but for those of sound clauses and rows. */
export function parseTree(source: string): Tree {
  const { tree, cut } = new SoundRules(["ClauseRule", "Row"]).parse(source);
  return tree && cut === undefined ? tree : parser.parse(source);
}

/** An empty ruleset, and the reason why the text gave no more. */
export function unread(finding: Finding): Parsed {
  const name = { text: "", from: 0, to: 0 };
  return {
    syntax: { kind: "ruleset", name, members: [], from: 0, to: 0 },
    findings: [finding],
    damaged: [],
  };
}

function formulaNodes(text: string): ReturnType<typeof readNodes> {
  const descent = new Descent(text);
  const root = descent.read("Formula", 0);
  if (root) return { root, comments: descent.comments, stumbles: [] };
  return readNodes(parser.configure({ top: "Formula" }).parse(text));
}

/** Reads the text of a formula, which is one expression. */
export function parseFormula(text: string): { syntax?: ExpressionSyntax; findings: Finding[] } {
  const { root, comments, stumbles } = formulaNodes(text);
  const deep = stumbles.find(({ tooDeep }) => tooDeep);
  if (deep) return { findings: [tooDeepAt(deep.from)] };
  if (stumbles.length > 0)
    return { findings: explainStumbles(text, stumbles, comments).slice(0, 1) };
  // Elsewhere two slashes divide, and here they would quietly drop the divisor.
  const slashes = comments.find(({ from }) => text.startsWith("//", from));
  if (slashes) {
    const hint = "For a whole quotient, write floor(a / b).";
    return { findings: [errorAt(slashes, "syntax", "A formula has no //.", hint)] };
  }
  const lettered = findLetteredNumber(text, root);
  if (lettered) {
    const hint = "A name that starts with a digit goes in backquotes.";
    return { findings: [errorAt(lettered, "syntax", "A number takes no letter after it.", hint)] };
  }
  const reader = new Reader(text, comments);
  const syntax = reader.attempt(() => buildWithoutComments(reader, root.children[0]));
  return { syntax, findings: reader.findings };
}

/** Java's `10L` is more likely a column's name in a formula. */
function findLetteredNumber(text: string, node: Node): Node | undefined {
  if (node.name === "Number")
    return /[dflx]/i.test(text.slice(node.from, node.to)) ? node : undefined;
  return node.children.map((child) => findLetteredNumber(text, child)).find(Boolean);
}

const AROUND = ["ruleset R{void f(){:return ", "\n;}}"];

/** Reads one expression. Spans are `offset` past their places in `text`, except in findings. */
export function parseExpression(text: string): {
  syntax?: ExpressionSyntax;
  findings: Finding[];
  offset: number;
} {
  const offset = AROUND[0].length;
  const { syntax, findings } = parseRuleset(AROUND.join(text));
  const [block, ...others] = syntax.members;
  const body =
    block?.kind === "block" && block.rules.length === 1 ? block.rules[0].body : undefined;
  const value =
    body?.kind === "return" && others.length === 0 && !text.trimEnd().endsWith(";")
      ? body.value
      : undefined;
  if (value && findings.length === 0) return { syntax: value, findings, offset };
  const message = "This is not one whole expression.";
  return {
    findings: [errorAt({ from: 0, to: text.length }, "syntax", message)],
    offset,
  };
}

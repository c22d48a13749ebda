import { errorAt, type Finding, quickFix } from "../problem";
import { backquotedNames, findBareName } from "../syntax/bareNames";
import type { Span } from "../syntax/tree";
import { childOf, type Node, type Stumble } from "./nodes";

/** A fault inside one of these hides any later fault in it, which would only be its echo. */
const UNITS = new Set([
  "Rule",
  "ClauseRule",
  "Declaration",
  "NameSection",
  "Functions",
  "Guarantee",
  "Import",
]);
const NAMES = new Set([
  "Definition",
  "BlockName",
  "EngineName",
  "Label",
  "PropertyName",
  "Parameter",
  "Is",
]);
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);
const tokenPattern = (): RegExp => /[\p{L}\p{N}_$]+|"[^"\n]*"|===|!==|\*\*|<>|=>|=<|\S/uy;

const FOREIGN = new Map([
  ["^", "For a power, write pow(x, y)."],
  ["**", "For a power, write pow(x, y)."],
  ["===", "Write ==."],
  ["!==", "Write !=."],
  ["<>", "Write !=."],
  ["=>", "Write >=."],
  ["=<", "Write <=."],
  ["&", "Write and."],
  ["|", "Write or."],
  ["AND", "Write and, in lower case."],
  ["OR", "Write or, in lower case."],
  ["#", "A comment starts with //."],
  ["“", 'Write plain quotes: ".'],
  ["”", 'Write plain quotes: ".'],
  ["elif", "Write else if."],
  ["elseif", "Write else if."],
  ["in", "To look in a list, write items.contains(x)."],
  ["~", "There are no operators on bits."],
]);

/** What Java or a spreadsheet has and the language lacks, by what stands on the line up to the end of the faulty word. */
const HABITS: [RegExp, string][] = [
  [
    /\b(public|private|protected|final)(\s+\S+){0,2}$/,
    "Leave out public, private, protected and final.",
  ],
  [/\bclass\s+\S+\s+(extends|implements)$/, "A class cannot extend another. List all its fields."],
  [/\bswitch\s*\(.*\)\s*\{$/, "There is no switch. Write if and else if, or a MutEx block."],
  [/\btry\s*\{$/, "There is no try. Errors go to the block void catch() { … }."],
  [/\bthrow\s+\w+$/, 'To stop with an error, write fail("why").'],
  [/\bnew\s+\w+<>?$/, "Leave out the <>."],
  [/\b\w+\s+\w+\[$/, "The brackets go after the type: Double[] values."],
  [/[<>=]\s*-?\d+,$/, "A number has no commas. Write 1000 or 0.5."],
  [/\d%\s*([);]|and|or)$/, "Write a percentage as a fraction: 0.1 for 10%."],
];

function habitHint(source: string, end: number): string | undefined {
  const before = source.slice(Math.max(0, end - 80), end);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  return HABITS.find(([pattern]) => pattern.test(line))?.[1];
}

const GUARANTEE_FORM =
  'A guarantee is written like: Adults: age < 18 implies decision != "accept";';

const FORMS = new Map([
  ["Source", "A file holds one ruleset: ruleset Name { … }"],
  [
    "Members",
    "A ruleset holds classes, variables { … }, inputs { … }, outputs { … } and blocks such as void process() { … }.",
  ],
  ["Block", "A block starts like: void process() using Forward {"],
  ["Rules", 'Each rule starts with "Label:" or ":". Several actions go in braces.'],
  ["Rule", 'Each rule starts with "Label:" or ":". Several actions go in braces.'],
  ["Clauses", 'Each clause starts with "Label:" or ":" and ends with a full stop.'],
  ["ClauseRule", 'Each clause starts with "Label:" or ":" and ends with a full stop.'],
  ["TermSettings", "Write it like: using Predicate(ARL.Goal = parent(tom, Who))"],
  [
    "Declaration",
    "Declare it like: Double income = 0; A name with blanks or signs goes in backquotes.",
  ],
  ["Selector", "A selector is written like: Order o (o.total > 100)"],
  ["Condition", "A condition goes in brackets: if (x > 1) then …"],
  ["Function", "Give the name and the number of arguments, like f/2."],
  ["GuaranteeList", GUARANTEE_FORM],
  ["Guarantee", GUARANTEE_FORM],
]);

/** One error for each rule or declaration in which the parser stumbled. */
export function explainStumbles(
  source: string,
  stumbles: readonly Stumble[],
  comments: readonly Span[],
): Finding[] {
  const commentStarts = new Map(comments.map(({ from, to }) => [to, from]));
  const commentEnds = new Map(comments.map(({ from, to }) => [from, to]));
  const findings: Finding[] = [];
  const names = stumbles.length > 0 ? backquotedNames(source) : [];
  let quietUntil = -1;
  for (const stumble of stumbles) {
    if (stumble.from <= quietUntil) continue;
    const next = skip(source, stumble.from, 1, commentEnds);
    const last = skip(source, stumble.from, -1, commentStarts);
    const finding =
      findBareName(source, next, names) ??
      unfinishedRule(source, stumble, next, commentStarts) ??
      explain(source, stumble, last, next);
    findings.push(finding);
    const unit = stumble.parents.find(({ name }) => UNITS.has(name));
    const lineEnd = source.indexOf("\n", finding.from);
    quietUntil = Math.max(unit?.to ?? 0, stumble.to, lineEnd < 0 ? source.length : lineEnd);
  }
  return findings;
}

const ruleHeadPattern = (): RegExp =>
  /^(\s*)(?:disabled\s+)?(?:[\p{L}\p{N}_$]+|`[^`]*`)\s*(?:\{[^{}]*\}\s*)?(?:\[[^\]]*\]\s*)?:/u;
const LONGEST_HEAD = 200;

/** A rule that stops short takes the next one's label for its own rest, and stumbles only after it. */
function unfinishedRule(
  source: string,
  { parents }: Stumble,
  next: number,
  commentStarts: ReadonlyMap<number, number>,
): Finding | undefined {
  const rule = parents.find(({ name }) => name === "Rule");
  const before = source.slice(Math.max(0, next - LONGEST_HEAD), next);
  const lineStart = next - before.length + before.lastIndexOf("\n") + 1;
  if (!rule || rule.from >= lineStart || source[lineStart - 1] !== "\n") return undefined;
  const head = ruleHeadPattern().exec(source.slice(lineStart, next + LONGEST_HEAD));
  if (!head || next <= lineStart + head[1].length || next >= lineStart + head[0].length)
    return undefined;
  const last = skip(source, lineStart, -1, commentStarts);
  const span = { from: last - 1, to: last };
  if (!/[;{}]/.test(source[last - 1]) || !parents.some(({ name }) => name === "Braces")) {
    const hint = "A whole one is like: Label: if (x > 1) then y = 2;";
    return errorAt(span, "syntax", "This rule is not finished.", hint);
  }
  const fix = quickFix('Insert "}"', { from: last, to: last, insert: " }" });
  return errorAt(span, "syntax", 'Expected "}" before the next rule.', fix);
}

/** Passes over blanks and comments, forwards or backwards. */
function skip(
  source: string,
  start: number,
  step: 1 | -1,
  comments: ReadonlyMap<number, number>,
): number {
  let at = start;
  for (;;) {
    const other = comments.get(at);
    if (other !== undefined) at = other;
    else if (/\s/.test(source.charAt(step > 0 ? at : at - 1))) at += step;
    else return at;
  }
}

function explain(source: string, stumble: Stumble, last: number, next: number): Finding {
  const { parents } = stumble;
  const found = Object.assign(tokenPattern(), { lastIndex: next }).exec(source)?.[0].slice(0, 40);
  const shown = found?.startsWith('"') ? found : `"${found}"`;
  const foreign =
    habitHint(source, next + (found?.length ?? 0)) ??
    FOREIGN.get(found ?? "") ??
    FOREIGN.get(source.slice(last - 1, last + 1)) ??
    FOREIGN.get(source.slice(last - 2, last + 1));
  const form = FORMS.get(
    parents.findLast(({ name }, at) => at >= parents.length - 2 && FORMS.has(name))?.name ?? "",
  );
  const newLine = /[\n\r]/.test(source.slice(last, next));
  const endsLine = newLine || found === "}" || !found;
  const wanted = foreign ? undefined : wantedAt(stumble, endsLine);
  if (found && (!wanted || (stumble.to > stumble.from && !newLine && wanted.length > 1))) {
    const message = wanted ? `Expected ${wanted}, not ${shown}.` : `${shown} is not expected here.`;
    return errorAt({ from: next, to: next + found.length }, "syntax", message, foreign ?? form);
  }
  const span = { from: Math.max(0, last - 1), to: last };
  if (!wanted) return errorAt(span, "syntax", "The text ends too soon.", form);
  const where = found ? `before ${shown}` : "at the end of the text";
  if (wanted.length > 1) return errorAt(span, "syntax", `Expected ${wanted} ${where}.`, form);
  const fix = quickFix(`Insert "${wanted}"`, { from: last, to: last, insert: wanted });
  const hint = wanted === "}" || (wanted === ";" && endsLine) ? undefined : form;
  return errorAt(span, "syntax", `Expected "${wanted}" ${where}.`, hint, fix);
}

/** A mark, or a description in words, of what should have come. */
function wantedAt(stumble: Stumble, endsLine: boolean): string | undefined {
  const { parents, previous } = stumble;
  const parent = parents[parents.length - 1];
  const skipped = stumble.to > stumble.from;
  if (NAMES.has(parent.name) || (parent.name === "Member" && previous?.name === "."))
    return "a name";
  if (parent.name === "Expression") return endsOperand(previous) ? undefined : "a value";
  if (!previous)
    return parent.name === "Condition" || parent.name === "Parameters" ? "(" : undefined;
  if (previous.name === "=" || (previous.name === "(" && parent.name === "Condition"))
    return "a value";
  if (parent.name === "Declaration" && previous.name === "Type") return "a name";
  if (skipped && !endsLine) return undefined;
  if (parent.name === "Simple" || parent.name === "Declaration") return ";";
  if (parent.name === "Guarantee")
    return previous.name === "Label" ? ":" : previous.name === "Expression" ? ";" : "a value";
  if (parent.name === "Clause") return ".";
  if (parent.name === "Rule" && previous.name === ":") return "the rule's body";
  if (parent.name === "Rule" && !childOf(parent, ":")) return ":";
  if (parent.name === "If" && previous.name === "Simple") return ";";
  if (parent.name === "If") return previous.name === "if" ? "(" : "an action";
  return skipped ? undefined : unclosed(parent);
}

function endsOperand(node: Node | undefined): boolean {
  return (
    node !== undefined &&
    /^[A-Z]|^(true|false|null|this)$/.test(node.name) &&
    !["Compare", "Update", "Choice"].includes(node.name)
  );
}

function unclosed(node: Node): string | undefined {
  const closer = node.children.map(({ name }) => CLOSERS.get(name)).find(Boolean);
  return closer && !childOf(node, closer) ? closer : undefined;
}

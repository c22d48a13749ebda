// The TextMate grammar. Its words are the language's own lists.
import { HIT_POLICIES, KEYWORDS, LITERALS, TYPE_NAMES } from "../../../core/rules";

const PART = String.raw`[\p{L}\p{M}\p{N}_$]`;
const QUOTED = "`(?:[^`]|``)*`";
const NAME = `(?:[\\p{L}_$]${PART}*|${QUOTED})`;

const oneOf = (words: Iterable<string>): string =>
  `(?<!${PART})(?:${[...words].join("|")})(?!${PART})`;
const scope = (name: string): object => ({ name: `${name}.arl` });
const token = (name: string, match: string): object => ({ ...scope(name), match });
const groups = (...names: string[]): object =>
  Object.fromEntries(names.map((name, at) => [at + 1, scope(name)]));

const blockComment = { ...scope("comment.block"), begin: String.raw`/\*`, end: String.raw`\*/` };
const lineComment = token("comment.line.double-slash", "//.*");
const quoted = (mark: string, kind: string): object => ({
  ...scope(`string.quoted.${kind}`),
  begin: mark,
  end: `${mark}|$`,
  patterns: [token("constant.character.escape", String.raw`\\.`)],
});
const strings = [quoted('"', "double"), quoted("'", "single")];
const quotedName = token("variable.other.quoted", QUOTED);
const number = token(
  "constant.numeric",
  String.raw`(?<!${PART})(?:0[xX]\h+|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?)[fFdDlL]?(?!${PART})`,
);
const label = {
  match: String.raw`^\s*(?:(disabled)\s+)?(${NAME})(?=\s*(?:\[[^\]]*\]\s*|\{[^{};]*\}\s*)*:(?!-))`,
  captures: groups("keyword.other", "entity.name.function.label"),
};

/** A cell is bare text, in which an apostrophe starts no string. */
const row = {
  begin: String.raw`^\s*(?:(disabled)\s+)?(?=\|)`,
  beginCaptures: groups("keyword.other"),
  end: "$",
  patterns: [
    token("comment.line.double-slash", String.raw`(?<=\|)\s*//.*`),
    token("punctuation.separator", String.raw`\|`),
    token("keyword.operator", "->"),
    strings[0],
    quotedName,
    number,
  ],
};

const table = {
  begin: String.raw`(${oneOf(["table"])})\s+(${NAME})(?=\s*(?:\([^()]*\)\s*)?(?!using\b)(?:[a-z][a-z\s]*)?(?:\{|$))`,
  beginCaptures: groups("keyword.other", "entity.name.function"),
  end: String.raw`\}`,
  patterns: [
    row,
    lineComment,
    blockComment,
    token(
      "storage.modifier",
      oneOf(new Set(Object.keys(HIT_POLICIES).flatMap((each) => each.split(" ")))),
    ),
    token("storage.type", oneOf(TYPE_NAMES.keys())),
  ],
};

/** In a clause, `%` starts a comment and two slashes divide. */
const clauses = {
  begin: String.raw`(${oneOf(["using"])})\s+(${oneOf(["Predicate"])})`,
  beginCaptures: groups("keyword.other", "entity.name.type"),
  end: String.raw`\}`,
  patterns: [
    { begin: String.raw`\{`, end: String.raw`(?=\})`, patterns: [{ include: "#terms" }] },
    { include: "#terms" },
  ],
};

const terms = [
  token("comment.line.percentage", "%.*"),
  token("comment.line.double-slash", String.raw`(?:^|(?<=[.{]))\s*//.*`),
  blockComment,
  label,
  token("constant.numeric", String.raw`\b0'(?:\\.|''|.)`),
  ...strings,
  number,
  token("keyword.other", String.raw`^\s*:-\s*(?:table|dynamic)\b`),
  token("keyword.operator", ":-"),
  token("variable.other", `\\$${NAME}|(?<!${PART})[\\p{Lu}_]${PART}*`),
  { begin: String.raw`\{`, end: String.raw`\}`, patterns: [{ include: "#terms" }] },
];

export const GRAMMAR = {
  name: "Reckon rules",
  scopeName: "source.arl",
  repository: { terms: { patterns: terms } },
  patterns: [
    lineComment,
    blockComment,
    ...strings,
    table,
    clauses,
    label,
    quotedName,
    {
      match: String.raw`(${oneOf(["ruleset", "class", "using"])})\s+(${NAME})`,
      captures: groups("keyword.other", "entity.name.type"),
    },
    number,
    // After a dot, a keyword is a name like any other.
    token("variable.other.property", String.raw`(?<=\.)${NAME}`),
    token("constant.language", oneOf(LITERALS)),
    token("keyword.other", oneOf(KEYWORDS)),
    token("storage.type", oneOf([...TYPE_NAMES.keys(), "void"])),
    token("entity.name.function", `${NAME}(?=\\()`),
    token("keyword.operator", "[-+*/%=!<>&|?]+"),
  ],
};

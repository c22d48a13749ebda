import fc from "fast-check";

/** Rulesets that are right in syntax, if not in sense, as lists of tokens. */
type Tokens = string[];
type Part = string | fc.Arbitrary<Tokens>;

const lift = (part: Part) => (typeof part === "string" ? fc.constant(part.split(" ")) : part);
const sequence = (...parts: Part[]) => fc.tuple(...parts.map(lift)).map((lists) => lists.flat());
const either = (...parts: Part[]) => fc.oneof(...parts.map(lift));
const maybe = (part: Part) => fc.oneof(fc.constant<Tokens>([]), lift(part));
const token = (text: fc.Arbitrary<string>) => text.map((value) => [value]);
const words = (list: string) => token(fc.constantFrom(...list.split(" ")));
const several = (part: Part, between?: string, minLength = 0) =>
  fc
    .array(lift(part), { minLength, maxLength: 3 })
    .map((lists) => lists.flatMap((list, at) => (at > 0 && between ? [between, ...list] : list)));
/** The first choice ends the recursion. */
const nested = (depthIdentifier: string, maxDepth: number, ...parts: Part[]) =>
  fc.oneof({ maxDepth, depthIdentifier, depthSize: "small" }, ...parts.map(lift));

const awkward = fc.string({
  unit: fc.constantFrom(..."a Zé値😀`'\"\\u0$<>&{}/*%\n\t\r\0\ud800".split(/(?:)/u)),
  maxLength: 6,
});
const name = fc.oneof(
  {
    weight: 5,
    arbitrary: words("a b total größe 値 __proto__ constructor class in `if` `when` `is` `a(b)`"),
  },
  {
    weight: 1,
    arbitrary: token(
      awkward.map((text) => `\`x${text.replace(/\p{Cs}/gu, "").replaceAll("`", "``")}\``),
    ),
  },
);
const type = sequence(words("Double String Order int `a<b` List List<Order>"), maybe("[]"));

const { term } = fc.letrec<{ term: Tokens }>((tie) => ({
  term: nested(
    "term",
    3,
    either(
      words("a tom X _ _Y 1 -2 2.0 1e21 0'a $a $`a(b)` ! [] 'A_b' '+' 'mod' \"s\" '\\n\\\\'"),
      token(awkward.map((text) => `'${text.replace(/[\\']/g, "\\$&").replaceAll("\n", "\\n")}'`)),
    ),
    sequence(words("f( 'G'( -( \\+( =( ','("), several(tie("term"), ",", 1), ")"),
    sequence(
      "(",
      tie("term"),
      words(", ; -> = \\= is + - * // / mod ** ^ =.. :-"),
      tie("term"),
      ")",
    ),
    sequence("(", words("\\+ -"), tie("term"), ")"),
    sequence("[", several(tie("term"), ",", 1), maybe(sequence("|", tie("term"))), "]"),
    sequence("{", tie("term"), "}"),
  ),
}));

const { expression } = fc.letrec<{ expression: Tokens; primary: Tokens }>((tie) => {
  const list = several(tie("expression"), ",");
  return {
    primary: nested(
      "expression",
      4,
      either(
        name,
        words("0 12 2.50 1e-3 .5 1_000 true false null this 'it'"),
        token(awkward.map((text) => JSON.stringify(text))),
      ),
      sequence("(", tie("expression"), ")"),
      sequence(name, "(", list, ")"),
      sequence(name, ".", either(name, "new"), maybe(sequence("(", list, ")"))),
      sequence("(", tie("expression"), ") [", tie("expression"), "] . size"),
      sequence("[", list, "]"),
      sequence("new", type, either(sequence("(", list, ")"), sequence("{", list, "}"), "[ 3 ]")),
    ),
    expression: nested(
      "expression",
      4,
      tie("primary"),
      sequence(
        tie("expression"),
        words("+ - * / % < <= == != and or && || = +="),
        tie("expression"),
      ),
      sequence(words("- + ! not ++"), tie("expression")),
      sequence(tie("expression"), "?", tie("expression"), ":", tie("expression")),
      sequence(tie("primary"), either("is very hot", "is not null", "--")),
    ),
  };
});

const condition = sequence("(", expression, ")");
const declaration = sequence(
  type,
  several(sequence(name, maybe(sequence("=", expression))), ",", 1),
);

const { statement, braces } = fc.letrec<{ statement: Tokens; braces: Tokens }>((tie) => ({
  braces: sequence("{", several(tie("statement")), "}"),
  statement: nested(
    "statement",
    2,
    sequence(
      either(expression, declaration, "break", "continue", sequence("return", maybe(expression))),
      ";",
    ),
    sequence(tie("braces"), maybe(";")),
    sequence(
      "if",
      condition,
      maybe("then"),
      tie("statement"),
      maybe(sequence("else", tie("statement"))),
    ),
    sequence("while", condition, maybe("do"), either(tie("braces"), "a ++ ;")),
    sequence("do", tie("braces"), words("while until"), condition, ";"),
    sequence(
      "for (",
      maybe(either(declaration, expression)),
      ";",
      maybe(expression),
      ";",
      several(expression, ","),
      ")",
      tie("braces"),
    ),
    sequence("for (", type, name, ":", expression, ")", tie("braces")),
  ),
}));

const test = sequence("(", maybe(expression), ")");
const selector = either(
  sequence("Order", name, maybe(words("! exists")), test),
  sequence(words("not exists"), "Order o", test),
  sequence(type, name, "= sum ( Order o", test, maybe(sequence(",", expression)), ")", maybe(test)),
);
const parameters = sequence("(", several(sequence(type, name), ","), ")");
const options = sequence(
  maybe(sequence("{", several(name, ","), "}")),
  maybe(sequence("[", expression, "]")),
  ":",
);
const header = sequence(maybe("disabled"), maybe(name), options);
const template = sequence("template", name, parameters, options);
const rule = sequence(
  either(header, header, template),
  either(
    statement,
    sequence("when (", several(selector, "&", 1), ") do", braces),
    sequence("preconditions", condition, "decisions", braces),
  ),
);

const blockStart = sequence(either(type, "void"), name, parameters);
const field = sequence(declaration, ";");
const member = either(
  sequence("class", name, "{", several(field), "}"),
  sequence(
    "variables {",
    several(
      sequence(maybe("static"), either(field, sequence(declaration, "{", several(field), "}"))),
    ),
    "}",
  ),
  sequence(words("inputs outputs"), "{", several(name, ","), "}", maybe(";")),
  sequence("functions {", several(sequence(name, "/ 2"), ","), "}"),
  sequence(
    blockStart,
    maybe(sequence("using Forward", maybe(sequence("( ARL . FireN =", expression, ")")))),
    "{",
    several(rule),
    "}",
  ),
  sequence(blockStart, "{", several(rule), "}"),
  sequence(template, statement),
);

/** Clauses are single tokens here, since comments have other marks inside them. */
const joined = (tokens: fc.Arbitrary<Tokens>) => tokens.map((list) => [list.join(" ")]);
const predicateBlock = sequence(
  blockStart,
  joined(sequence("using Predicate( ARL.Goal =", term, maybe(", ARL.MaxSolutions = 2"), ")")),
  "{",
  several(
    sequence(header, joined(sequence(term, maybe(sequence(":-", several(term, ",", 1))), ".\n"))),
  ),
  "}",
);

const GAPS = [" ", " ", " ", " ", " ", " ", " ", " ", "\n", "\r\n\r\n"];
const COMMENTS = [
  " // N <&> \\u0041\n",
  " /* N */ ",
  "\n/** N\n   * more */\n",
  " /* N\n  plain */ ",
  "/** N */",
];

/** A ruleset with numbered comments between any of its tokens. */
export const arbitraryText = fc
  .tuple(
    sequence(
      "ruleset",
      name,
      "{",
      several(either(member, member, predicateBlock), undefined, 1),
      "}",
    ),
    fc.infiniteStream(
      fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...GAPS) }, fc.constantFrom(...COMMENTS)),
    ),
  )
  .map(([tokens, gaps]) => {
    let count = 0;
    const gap = () => ` ${gaps.next().value}`.replace("N", () => `note${count++}x`);
    const text = tokens.map((each) => gap() + each).join("") + gap();
    return { text, comments: count };
  });

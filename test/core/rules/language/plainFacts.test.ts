import fc from "fast-check";
import { expect, test } from "vitest";
import { parser } from "../../../../core/rules/language/grammar/generated/parser";
import { endOfFact } from "../../../../core/rules/language/grammar/plainFacts";
import { buildRuleset } from "../../../../core/rules/language/parse/members";
import { readNodes } from "../../../../core/rules/language/parse/nodes";
import { parseRuleset } from "../../../../core/rules/language/parse/parse";
import { Reader } from "../../../../core/rules/language/parse/reader";
import { adviceOf } from "../../../../core/rules/language/problem";

const inBlock = (rules: string) => `ruleset R { void p() using Predicate {\n${rules}\n} }`;

const argument = fc.constantFrom(
  ...["a", "b_2C", "mod", "dynamic", "is", "0", "-0", "-0.0", "007", "-12", "2.50", "1e3", "0'a"],
  ...["9007199254740991", "'A, b). '", "''", "'it''s'", '"x: (y"', '""', "'\\n'", "X", "[]", "é"],
);
const fact = fc
  .tuple(
    fc.constantFrom(": ", ":", ":  ", ": ", "Label: ", "disabled : ", "[2]: "),
    fc.constantFrom("p", "dynamic", "is", "ruleset"),
    fc.array(argument, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(",", ", "),
    fc.constantFrom("\n", "\n", " ", "\r\n\r\n", " % note\n", "\n/** doc */\n", "\n// : q(a).\n"),
  )
  .map(([start, name, items, comma, end]) => `${start}${name}(${items.join(comma)}).${end}`);

test("plain facts are read as they are token by token", () => {
  let plain = 0;
  const agree = (facts: string[]) => {
    plain += facts.filter((text) => endOfFact(text, 0) > 0).length;
    const source = inBlock(facts.join(""));
    const { root, comments } = readNodes(parser.parse(source));
    const { syntax, findings } = parseRuleset(source);
    expect(findings).toEqual([]);
    expect(syntax).toEqual(buildRuleset(new Reader(source, comments), root));
  };
  fc.assert(fc.property(fc.array(fact), agree), { seed: 1, numRuns: 300 });
  expect(plain).toBeGreaterThan(200);
});

test("a missing full stop among plain facts is reported in its place", () => {
  const source = inBlock(": p(a).\n: p(b)\n: p(c).\n: p(d).");
  const { findings } = parseRuleset(source);
  expect(findings).toMatchObject([{ from: source.indexOf(": p(c)") }]);
  expect(adviceOf(findings[0])).toContain("full stop");
});

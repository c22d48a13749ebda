import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../../core/base/random";
import { parseRuleset } from "../../../../core/rules/language/parse/parse";
import { SoundRules } from "../../../../core/rules/language/parse/soundRules";
import { adviceOf } from "../../../../core/rules/language/problem";
import { arbitraryText } from "./arbitraryText";
import { edited, SAMPLES } from "./edits";

const byGrammar = (source: string) => parseRuleset(source, new SoundRules([]));

/** How many runs of rules the parser got as one token. */
const runsIn = (source: string) =>
  String(new SoundRules().parse(source).tree).split("Sound").length - 1;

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

test.each([
  ["facts", fc.array(fact).map((facts) => inBlock(facts.join("")))],
  ["rulesets", arbitraryText.map(({ text }) => text)],
])("any %s are read as the grammar reads them", (_, texts) => {
  let runs = 0;
  const agree = (source: string) => {
    runs += runsIn(source);
    expect(parseRuleset(source)).toEqual(byGrammar(source));
  };
  fc.assert(fc.property(texts, agree), { seed: 1, numRuns: 300 });
  expect(runs).toBeGreaterThan(50);
});

test("edited rulesets are read as the grammar reads them, errors included", () => {
  const random = new Random(1);
  let sound = 0;
  for (let count = 0; count < 1000; count++) {
    const source = edited(SAMPLES[count % SAMPLES.length], random);
    const [found, wanted] = [parseRuleset(source), byGrammar(source)];
    expect([found.findings, found.damaged], source).toEqual([wanted.findings, wanted.damaged]);
    // The comments of a block that cannot be read may go elsewhere.
    if (wanted.damaged.length === 0) expect(found.syntax, source).toEqual(wanted.syntax);
    if (wanted.findings.length === 0) sound++;
  }
  expect(sound).toBeGreaterThan(200);
});

test("a missing full stop among plain facts is reported in its place", () => {
  const source = inBlock(": p(a).\n: p(b)\n: p(c).\n: p(d).");
  const { findings } = parseRuleset(source);
  expect(findings).toMatchObject([{ from: source.indexOf(": p(c)") }]);
  expect(adviceOf(findings[0])).toContain("full stop");
});

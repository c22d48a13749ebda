import { expect, test } from "vitest";
import { Random } from "../../../../core/base/random";
import { analyse, analyser, digestOf } from "../../../../core/rules";
import { manyRules } from "../../../support/manyRules";
import { edited, SAMPLES } from "./edits";

const allOf = (analysis: ReturnType<typeof analyse>) =>
  JSON.stringify([
    analysis.problems,
    analysis.ruleset,
    analysis.syntax,
    digestOf(analysis).outline,
  ]);

test.each(SAMPLES.map((text, at) => [at, text] as const))(
  "after any edits of sample %i, the analysis is that of the text from scratch",
  (seed, sample) => {
    const random = new Random(seed);
    const again = analyser();
    let [text, sound, soundCount] = [sample, sample, 0];
    for (let count = 0; count < 400; count++) {
      const [found, wanted] = [again(text), analyse(text)];
      expect(allOf(found), text).toBe(allOf(wanted));
      if (count % 20 === 0) expect(found.references, text).toEqual(wanted.references);
      if (wanted.problems.every(({ severity }) => severity !== "error"))
        [sound, soundCount] = [text, soundCount + 1];
      text = text !== sound && random.below(2) === 0 ? sound : edited(text, random);
    }
    expect(soundCount).toBeGreaterThan(100);
  },
);

test("an edit leaves the other rules as they were checked", () => {
  const again = analyser();
  const text = manyRules(20);
  const before = [...again(text).ruleset.rules];
  const after = again(text.replace('"rule 7"', '"rule 7" + age')).ruleset.rules;
  expect(after.flatMap((rule, at) => (rule === before[at] ? [] : rule.label))).toEqual(["R7"]);
});

test.each([
  ["a variable's type", "Double x", "String x"],
  ["the order of variables", "Double x; Double y;", "Double y; Double x;"],
  ["a variable's unknown type", "Object o", "Objet o"],
  ["a shared local", "Double near", "Boolean near"],
  ["a label that a rule names", "A:", "Z:"],
  ["a rule that becomes a template", "B: y = 1;", "template abs(Double v): y = 1;"],
  ["what a called block writes", "return 1;", "{ y = 2; return 1; }"],
  ["a block's engine", "Forward", "Policy"],
  ["a block's result", "Double one", "String one"],
  ["an earlier rule's locals", "y = 1;", "{ Double a = 1; y = a; }"],
])("rules are checked again after a change of %s", (_, before, after) => {
  const text = `ruleset R {
    variables { Double x; Double y; Object o; }
    void process() using Forward {
      : Double near = 1;
      B: y = 1;
      A: if (x > near) then y = o.size;
      : abs(x);
      C: if (x > 2) then disable("A");
      D: if (x > 3) then { Double z = one(); x = z; }
    }
    Double one() { : return 1; }
  }`;
  const again = analyser();
  for (const each of [text, text.replace(before, after), text])
    expect(allOf(again(each))).toBe(allOf(analyse(each)));
});

test("rules are checked again when the project's models change", () => {
  const text = `ruleset R { variables { Object x; } void process() { : x = new Model("m"); } }`;
  const again = analyser();
  const errorsWith = (name: string) =>
    digestOf(again(text, { models: new Map([[name, {}]]) })).errorCount;
  expect(["m", "other", "m"].map(errorsWith)).toEqual([0, 1, 0]);
});

import { expect, it } from "vitest";
import { adviceOf, applyEdits, fixesOf } from "../../../../core/rules/language/problem";
import { checkRuleset } from "../../../../core/rules/formats/read";

const ruleset = (rule: string) => `ruleset R {
  variables { Double \`Open tickets\`; Double \`Spend ($)\`; Double \`Off %\`; Date joined; String s; }
  void process() {
    ${rule}
  }
}`;
const errorsOf = (source: string, environment = {}) =>
  checkRuleset(source, environment).problems.filter(({ severity }) => severity === "error");

it.each([
  ['A: if (Open tickets > 3) then s = "a";', 'A: if (`Open tickets` > 3) then s = "a";'],
  ['A: if (Off % > 0.1) then s = "Off %";', 'A: if (`Off %` > 0.1) then s = "Off %";'],
  ["A: Open tickets = 2;", "A: `Open tickets` = 2;"],
  ['Call them [2]: s = "a";', '`Call them` [2]: s = "a";'],
  [
    'A: if (joined > 2024-01-31) then s = "a";',
    'A: if (joined > date("2024-01-31")) then s = "a";',
  ],
])("mends %s", (written, meant) => {
  const [error, ...others] = errorsOf(ruleset(written));
  expect(others).toEqual([]);
  expect(applyEdits(ruleset(written), fixesOf(error)[0].edits)).toBe(ruleset(meant));
  expect(errorsOf(ruleset(meant))).toEqual([]);
});

it.each([
  ['A: if (`Spend ($)` > 1,000) then s = "a";', "A number has no commas"],
  ['A: if (`Off %` > 10%) then s = "a";', "0.1 for 10%"],
  ['A: if (Spend ($) > 10) then s = "a";', "Write `Spend ($)`"],
  ["A: s = predict(this);", "model.predict(this)"],
  ['A: if (s == "Open tickets" AND true) then s = "a";', "lower case"],
])("says what to write for %s", (written, hint) => {
  expect(adviceOf(errorsOf(ruleset(written))[0])).toContain(hint);
});

it("lists the models when none is like the one named", () => {
  const models = new Map([["Churned?", { columns: [] }]]);
  const [error] = errorsOf(ruleset('A: s = new Model("Churn").predict(this);'), { models });
  expect(adviceOf(error)).toBe('Choose from "Churned?".');
});

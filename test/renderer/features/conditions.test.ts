import { expect, test } from "vitest";
import { addGuarantee } from "../../../core/rules";
import { readRules } from "../../../core/usecases";
import { type Condition, printCondition } from "../../../renderer/features/questions/conditions";

const source = `ruleset Form {
  variables { Double risk; Decimal \`Annual income\`; String note; Date day; }
  inputs { risk, \`Annual income\`, note, day };
  void process() {}
}`;
const { variables } = readRules({ source });

test.each<[string, Condition["test"], string, string]>([
  ["risk", ">=", "50%", "risk >= 0.5"],
  ["risk", "<", " 1.1 % ", "risk < 0.011"],
  ["risk", "== null", "", "risk == null"],
  ["Annual income", "<", "risk * 2", "`Annual income` < risk * 2"],
  ["note", "==", "50%", 'note == "50%"'],
  ["note", "!=", 'a" or "b', 'note != "a\\" or \\"b"'],
  ["day", "<=", "2025-01-31", 'day <= date("2025-01-31")'],
])("%s %s %j becomes a guarantee that the language reads", (variable, test, value, expected) => {
  const declared = variables.find(({ name }) => name === variable)!;
  const then = printCondition({ variable, test, value }, declared);
  const added = addGuarantee(source, { name: "My own", when: "", then });
  expect(readRules({ source: added }).guarantees).toMatchObject([
    { name: "My own", text: expected },
  ]);
});

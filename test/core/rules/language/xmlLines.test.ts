import { expect, test } from "vitest";
import { formatRules } from "../../../../core/rules/formats/write";
import { checkRules } from "../../../../core/usecases/checkRules";
import { explainRules } from "../../../../core/usecases/explainRules";
import { run } from "../../../support/rules";

const xml = formatRules(
  `ruleset T {
    variables { Integer n; Integer out; } inputs { n }; outputs { out };
    void process() {
      : if (n > 5 and n < 3) out = 1;
      Ratio: if (n >= 0) out = 7 / n;
      Spin: while (n < 0) do { out = 0; }
    }
  }`,
  "xml",
);
const lineOf = (part: string) => xml.slice(0, xml.indexOf(part)).split("\n").length;

test("an error in a run is placed in the XML", () => {
  expect(() => run(xml, { set: { n: 0 } })).toThrow(`line ${lineOf('text="7"')}: In rule Ratio`);
  expect(() => run(xml, { set: { n: -1 }, maxSteps: 50 })).toThrow(
    `line ${lineOf('label="Spin"')}:`,
  );
});

test("a warning names a rule by its line in the XML", () => {
  expect(checkRules(xml)[0].message).toContain(`the rule on line ${lineOf("<rule>")},`);
});

test("an explanation, and its page, count lines in the XML", () => {
  const { answer, page } = explainRules({ source: xml, set: { n: 1 } }, { rule: "Spin" });
  const line = lineOf("<while>") + 3;
  expect(xml.split("\n")[line - 1]).toContain('<name name="n"/>');
  expect(answer).toMatchObject({ conditions: [{ text: "n < 0", line }] });
  expect(page()).toMatch(new RegExp(`id="line-${line}">.*left`));
});

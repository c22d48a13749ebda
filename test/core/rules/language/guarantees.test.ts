import { describe, expect, it } from "vitest";
import { analyse } from "../../../../core/rules/analysis/review";
import { addGuarantee } from "../../../../core/rules/editor/addGuarantee";
import { completeAt } from "../../../../core/rules/editor/complete";
import { digestOf } from "../../../../core/rules/editor/digest";
import { renameAt } from "../../../../core/rules/editor/navigation";
import { outlineOf } from "../../../../core/rules/editor/outline";
import { removeColumn } from "../../../../core/rules/editor/tableEdits";
import { checkRuleset, loadRuleset } from "../../../../core/rules/formats/read";
import { sourceOfSheets } from "../../../../core/rules/formats/sheets/sheet";
import { sheetsOfRules } from "../../../../core/rules/formats/sheets/writeSheets";
import { formatRules } from "../../../../core/rules/formats/write";
import { parser } from "../../../../core/rules/language/grammar/generated/parser";
import { applyEdits } from "../../../../core/rules/language/problem";
import { compiledMembers } from "../../../../core/rules/run/compile";
import { importRules, takeBack } from "../../../../core/usecases/exchangeTables";

const RULES = `ruleset Loans {
  variables {
    Integer age;
    Double income;
    String decision;
  }
  inputs { age, income };
  outputs { decision };

  table process first {
    | age  | income | -> decision |
    | < 18 | -      | reject      |
    | -    | -      | accept      |
  }
`;
const SECTION = `
  guarantees {
    /** The law says so. */
    Adults: age < 18 implies decision != "accept";
    \`Always decided\`: decision != null or income < 0; // no blanks
    // More to come.
  }
`;
const LOANS = `${RULES}${SECTION}}\n`;
const TEXTS = ['age < 18 implies decision != "accept"', "decision != null or income < 0"];

const textsIn = (source: string) => loadRuleset(source).guarantees.map(({ text }) => text);
const problemsOf = (lines: string) =>
  checkRuleset(`${RULES}guarantees {\n${lines}\n}}`).problems.map(
    ({ place, message }) => `${place.line}: ${message}`,
  );

describe("guarantees in the language", () => {
  it("are read with their names, lines and comments", () => {
    expect(loadRuleset(LOANS).guarantees).toMatchObject([
      { name: "Adults", line: 18, comment: "The law says so.", text: TEXTS[0] },
      { name: "Always decided", line: 19, premise: undefined, text: TEXTS[1] },
    ]);
    expect(analyse(LOANS).problems).toEqual([]);
  });

  it("print as they are, also by way of XML", () => {
    expect(formatRules(LOANS, "text")).toContain(SECTION);
    expect(formatRules(formatRules(LOANS, "xml"), "text")).toBe(formatRules(LOANS, "text"));
  });

  it("leave their words free as names", () => {
    const source = `ruleset guarantees {
      class guarantees { Integer implies; }
      variables { Integer guarantees = 1; Boolean implies = true; }
      guarantees make() { implies: return new guarantees((Integer) guarantees); }
      void process() { guarantees: if (implies) then guarantees = make().implies; }
      guarantees { implies: implies implies guarantees == 1 and implies; }
    }`;
    const text = "implies implies guarantees == 1 and implies";
    expect(textsIn(source)).toEqual([text]);
    expect(textsIn(formatRules(source, "text"))).toEqual([text]);
  });

  it.each([
    ["A: agee < 18;", /^16: .*"agee"/],
    ["A: age implies true;", /^16: A condition/],
    ["A: true;\nA: false;", /^17: There is already a guarantee named "A"/],
    ["A: random() < 2;", /^16: A guarantee cannot call random\(\)/],
    ["A: income * 1.1 == 3.3;", /^16: .*worked out in Doubles/],
    ["A: age < 18 implies;", /^16: Expected a value/],
    ["A: age < 18", /^16: Expected ";"/],
    ["age < 18 implies true;", /^16: /],
  ])("refuses %s", (lines, problem) => {
    expect(problemsOf(lines)[0]).toMatch(problem);
  });

  it("add nothing to the compiled rules", () => {
    expect(compiledMembers(loadRuleset(LOANS))).toBe(compiledMembers(loadRuleset(`${RULES}}`)));
  });

  it("are outlined, completed and renamed in", () => {
    const analysis = analyse(LOANS);
    expect(outlineOf(analysis).at(-2)).toMatchObject({ title: "Adults", detail: TEXTS[0] });
    const slice = (from: number, to: number) => LOANS.slice(from, to);
    const place = { tree: parser.parse(LOANS), offset: LOANS.indexOf("implies") + 2, slice };
    expect(completeAt(digestOf(analysis), place)?.offers.map(({ label }) => label)).toEqual(
      expect.arrayContaining(["implies", "decision"]),
    );
    const renamed = applyEdits(LOANS, renameAt(analysis, LOANS.indexOf("age"), "years old"));
    expect(textsIn(renamed)[0]).toBe('`years old` < 18 implies decision != "accept"');
  });

  it("outlast a column's removal and a trip through a workbook", () => {
    expect(textsIn(removeColumn(LOANS, "process", 1))).toEqual(TEXTS);
    const workbook = sourceOfSheets(sheetsOfRules(LOANS.replace("| < 18", "| < 21")));
    const { tables, whole } = takeBack(LOANS, workbook, "loans.xlsx");
    expect(tables).toContain("< 21");
    expect([textsIn(tables), whole]).toEqual([TEXTS, undefined]);
    expect(textsIn(importRules(workbook, "loans.xlsx").text)).toEqual(TEXTS);
  });

  it("can be added to a text, with or without a section", () => {
    const first = { name: "Adults", when: "age < 18", then: 'decision != "accept"' };
    const once = addGuarantee(`${RULES}}\n`, first);
    const twice = addGuarantee(once, { name: "Always decided", when: " ", then: TEXTS[1] });
    expect(textsIn(twice)).toEqual(TEXTS);
    expect(twice.match(/guarantees/g)).toHaveLength(1);
    expect(() => addGuarantee(once, { ...first, then: "true; B: false" })).toThrow("one whole");
  });
});

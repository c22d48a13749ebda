import { describe, expect, it } from "vitest";
import type { TestCase } from "../../../../core/rules/debug/testing/views";
import { checkCase } from "../../../../core/usecases/checkCase";
import { readRules } from "../../../../core/usecases/runRules";
import { testRules } from "../../../../core/usecases/testRules";
import {
  caseOf,
  draftOf,
  textOfValue,
  valueOfText,
} from "../../../../renderer/features/debugger/testing/caseDraft";
import {
  newCases,
  unusedCaseName,
  withActual,
} from "../../../../renderer/features/debugger/testing/caseLists";

const source = `ruleset Fines {
  class Loan { Integer days; Double fine; }
  variables { Double rate; Boolean strict; String code; Double total = 0; }
  inputs { rate, strict, code }; outputs { total };
  void process() using PatternMatchLite {
    Fine: when (Loan l (l.days > 10)) do { l.fine = l.days * rate; total += l.days * rate; println("fined"); }
  }
}`;
const RIGHT: TestCase = {
  name: "late",
  set: { rate: 0.5, strict: true, code: "007" },
  facts: { Loan: [{ days: 30 }] },
  expect: { total: 15, fired: { Fine: 1 }, printed: ["fined"], facts: { Loan: [{ fine: 15 }] } },
};
const failures = (testCase: TestCase) => testRules({ source, cases: [testCase] }).failures;

describe("a typed case", () => {
  it("takes each value as its variable or field does", () => {
    const typed = checkCase(
      { source },
      {
        name: "late",
        set: { rate: "0.5", strict: "true", code: "007" },
        facts: { Loan: [{ days: "30" }] },
        expect: {
          total: "15",
          fired: { Fine: "1" },
          printed: ["fined"],
          facts: { Loan: [{ fine: "15" }] },
        },
      },
    );
    expect(typed).toEqual(RIGHT);
    expect(failures(typed)).toEqual([]);
  });

  it.each<[Partial<TestCase>, RegExp]>([
    [{ set: { rate: "high" } }, /Inputs: "rate" needs a number/],
    [{ set: { rat: 1 } }, /Inputs: .*"rat"/],
    [{ facts: { Loan: [{ days: 1 }, { days: "x" }] } }, /Given Loan 2: .*days/],
    [{ facts: { Loan: [{}] } }, /Given Loan 1: It is blank/],
    [{ expect: {} }, /expects nothing/],
    [{ expect: { fired: { Fine: "-1" } } }, /count of 0 or more/],
    [{ expect: { fired: { Gone: 1 } } }, /Expected firings: .*Gone/],
    [{ now: "soon" }, /Clock: /],
  ])("is refused with the part at fault: %j", (part, message) => {
    expect(() => checkCase({ source }, { ...RIGHT, ...part })).toThrow(message);
  });

  it("leaves the editor as it came", () => {
    const whole = {
      ...RIGHT,
      now: "2024-01-01T10:00",
      utcOffset: 60,
      seed: 3,
      state: { total: 1 },
      answers: { code: null },
      earlier: [{ set: { rate: 1 } }],
    };
    expect(caseOf(draftOf(whole, readRules({ source })))).toEqual(whole);
    for (const text of ["", " ", "null", '"a"', "two\nlines", "007", null])
      expect(valueOfText(textOfValue(text, { kind: "string" }), { kind: "string" })).toBe(text);
  });
});

it.each<TestCase["expect"]>([{ total: 1 }, { outputs: { total: 1 } }])(
  "an accepted failure passes: %j",
  (wrong) => {
    const failing = {
      ...RIGHT,
      expect: { ...wrong, fired: { Fine: 2 }, printed: [], facts: { Loan: [] } },
    };
    const [{ differences }] = failures(failing);
    expect(differences).toHaveLength(4);
    expect(failures(withActual(failing, differences))).toEqual([]);
  },
);

it("importing twice adds none, even where the first import changed a name", () => {
  const file = [{ ...RIGHT, set: { rate: 1, code: "a" } }];
  const all = [RIGHT, ...newCases([RIGHT], file)];
  expect(all.map(({ name }) => name)).toEqual(["late", "late_2"]);
  expect(newCases(all, [...file, { ...RIGHT, set: { code: "a", rate: 1 } }])).toEqual([]);
  expect(unusedCaseName([{ ...RIGHT, name: "Case 2" }])).toBe("Case 3");
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { reviewRuleset } from "../../../../core/rules/analysis/review";
import { readEitherForm } from "../../../../core/rules/formats/read";
import { formatRules } from "../../../../core/rules/formats/write";
import { arbitraryText } from "./arbitraryText";

const RUNS = { seed: 5, numRuns: 300 };

/** The tree without what only says where things were written. */
function treeOf(source: string): unknown {
  const { parsed } = readEitherForm(source);
  expect(parsed.findings).toEqual([]);
  return JSON.parse(
    JSON.stringify(parsed.syntax, (key, value) =>
      ["from", "to", "spaced"].includes(key) ? undefined : value,
    ),
  );
}

function expectLocated(source: string) {
  const lines = source.split(/\r\n?|\n/);
  const { problems } = reviewRuleset(source);
  for (const { place, message, code } of problems) {
    expect(place.column - 1).toBeLessThanOrEqual(lines[place.line - 1].length + 1);
    expect(`${code} ${message}`).toMatch(/^[a-z-]+ \S[^]*[.?]$/);
  }
  return problems;
}

/** Cuts out, repeats or inserts pieces of a text. */
function damaged(texts: fc.Arbitrary<string>, pieces: string[]) {
  const change = fc.tuple(fc.nat(), fc.nat(12), fc.option(fc.constantFrom("", ...pieces)));
  return fc.tuple(texts, fc.array(change, { minLength: 1, maxLength: 4 })).map(([text, changes]) =>
    changes.reduce((result, [place, length, piece]) => {
      const at = place % (result.length + 1);
      return (
        result.slice(0, at) +
        (piece ?? result.slice(at, at + length).repeat(2)) +
        result.slice(at + length)
      );
    }, text),
  );
}

describe.each(["text", "xml"] as const)("printing as %s", (form) => {
  it("reads back as the same ruleset, with every comment", () => {
    fc.assert(
      fc.property(arbitraryText, ({ text, comments }) => {
        const printed = formatRules(text, form);
        expect(treeOf(printed)).toEqual(treeOf(text));
        expect(new Set(printed.match(/note\d+x/g)).size).toBe(comments);
        expect(formatRules(printed, "text")).toBe(formatRules(text, "text"));
      }),
      RUNS,
    );
  });
});

describe("any text", () => {
  const texts = arbitraryText.map(({ text }) => text);

  it("is checked without a crash when its syntax is right", () => {
    fc.assert(
      fc.property(texts, (text) => expectLocated(text).every(({ code }) => code !== "syntax")),
      RUNS,
    );
  });

  it("gives located errors when damaged, or else still prints and reads back", () => {
    const pieces = [
      ..."{}()[];:.\"`'<>,!?%$\n",
      "/*",
      "//",
      "else",
      "when",
      "using Predicate",
      ":-",
    ];
    fc.assert(
      fc.property(damaged(texts, pieces), (text) => {
        expectLocated(text);
        if (readEitherForm(text).parsed.findings.length > 0) return;
        expect(treeOf(formatRules(text, "text"))).toEqual(treeOf(text));
      }),
      RUNS,
    );
  });

  it("gives located errors when its XML is damaged", () => {
    const xml = texts.map((text) => formatRules(text, "xml"));
    const pieces = ["<null/>", '"', "<comment>x</comment>", "<break/>", "&x;", ' name=""'];
    fc.assert(
      fc.property(damaged(xml, pieces), (text) => void expectLocated(text)),
      RUNS,
    );
  });

  it("gives an error when it is noise", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), (text) => expectLocated(text).length > 0),
      RUNS,
    );
  });
});

describe("a comment inside an expression", () => {
  const TIDY = `ruleset T {
  variables {
    Double[] limits = [
      // by size
      10, // small
      20 // large
    ];
  }

  void process() {
    Adult: if (
      age >= 18 // by law
      // unless a guardian signs
      and income > /* yearly */ 100
      and not barred // by us
    ) then total = round(base /* net */, /* digits */ 2);
    : total = base // as listed
      + tax;
  }
}
`;

  it.each(["text", "xml"] as const)("stays with its operand, argument or item as %s", (form) => {
    expect(formatRules(formatRules(TIDY, form), "text")).toBe(TIDY);
  });

  it("stays with the test whose line it ends, whichever line has the operator", () => {
    const text = "ruleset T { void p() { : if (a and // first\n b // second\n) x = 1; } }";
    expect(formatRules(text, "text")).toContain(
      "if (\n      a // first\n      and b // second\n    )",
    );
  });
});

import { describe, expect, it } from "vitest";
import { checkRuleset } from "../../../../core/rules/formats/read";
import { formatRules, listRules } from "../../../../core/rules/formats/write";
import { parseRuleset } from "../../../../core/rules/language/parse/parse";
import { printTable } from "../../../../core/rules/language/print/tables";
import { textCell } from "../../../../core/rules/language/tables/cells";
import { type DecisionTable, tablesIn } from "../../../../core/rules/language/tables/table";
import { run } from "../../../support/rules";
import { atEnd, outline } from "../debug/support";

const HIRE = `ruleset Hire {
  variables {
    Decimal amount;
    String kind;
    Decimal rate;
    String band;
  }
  inputs { amount, kind };
  outputs { rate, band };

  /** By size. */
  table process unique {
             |          | amount * 2   | kind            | -> rate      | -> band default no deal |
             | Small    | < 1000       | car, small van  | 5%           | low                     | // a\\nb
             // The usual case.
             | Mid size | [1000..5000) | not car, "a | b" | amount / 100 | = kind                  |
    disabled |          | -            |                 | -            |                         |
    // The end.
  }
}
`;

/** A table of one column `x` and one row, whose output `y` is known if the cell matches. */
const oneCell = (type: string, cell: string, output = "1", outputType = "Integer") =>
  `ruleset R { variables { ${type} x; Integer limit = 7; String word = "van"; ${outputType} y; }
   inputs { x }; outputs { y }; table process {\n| x | -> y |\n| ${cell} | ${output} |\n} }`;

describe("decision tables", () => {
  it.each([
    ["Integer", "< 5", [4], [5, null]],
    ["Integer", "-", [4, null], []],
    ["Integer", "", [4, null], []],
    ["Integer", "-3, >= limit", [-3, 7], [3, 6]],
    ["Integer", "not [1..3), 9", [0, 3], [1, 2, 9, null]],
    ["Integer", "not(1, 2)", [3], [1, 2]],
    ["Integer", "not (1..3)", [1, 3], [2]],
    ["Integer", "]1..3[, ]5..7[", [2, 6], [1, 3, 5, 7]],
    ["Integer", "(min(1, 2)..limit]", [2, 7], [1, 8]],
    ["Integer", "1..3", [1, 3], [0, 4]],
    ["Integer", "null, 0", [null, 0], [1]],
    ["Integer", "not null", [1], [null]],
    ["Decimal", "0.1 + 0.2", [0.3], [0.1]],
    ["Double", "≥ 7%", [0.07], [0.069]],
    ["Boolean", "Yes", [true], [false, null]],
    ["Date", "[2025-03-01..2025-04-01)", ["2025-03-31T23:00"], ["2025-04-01", "2025-02-28"]],
    ["Date", "2025-03-01", ["2025-03-01"], ["2025-03-02"]],
    ["String", "driver's car (red, big), 12", ["driver's car (red, big)", "12"], ["car"]],
    ["String", '= word, "not car"', ["van", "not car"], ["word", "bus"]],
    ["String", "not car", ["van"], ["car", null]],
    ["String", "notary", ["notary"], ["ary"]],
  ])("reads a %s cell %s", (type, cell, matching, others) => {
    const source = oneCell(type, cell);
    const matches = (x: unknown) => run(source, { set: { x } }).outputs.y === 1;
    expect([...matching, ...others].filter(matches)).toEqual(matching);
  });

  it.each([
    [oneCell("Integer", "< 1,000"), "bad-cell", "< 1,000"],
    [oneCell("Integer", "1, limt"), "unknown-name", "limt"],
    [oneCell("Integer", "[1..)"), "bad-cell", ""],
    [oneCell("Integer", '"a"'), "type-mismatch", '"a"'],
    [oneCell("String", "<0"), "type-mismatch", "<0"],
    [oneCell("String", "word"), "text-or-name", "word"],
    [oneCell("Date", "2025-02-30"), "bad-cell", "2025-02-30"],
    [oneCell("Integer", "1", "0.5"), "type-mismatch", "0.5"],
    [oneCell("Integer", "1", "1 | 2"), "bad-table", "| 1 | 1 | 2 |"],
    [oneCell("Integer", "1").replace("process", "process collect"), "type-mismatch", "y"],
    [oneCell("Integer", "1").replace("process", "process priority"), "bad-table", "-> y"],
    [oneCell("Integer", "1").replace("process", "process uniqe"), "syntax", "uniqe"],
    [oneCell("Integer", "1").replace("-> y", "-> y in 2, 3"), "bad-cell", "1"],
  ])("places fault %#", (source, code, text) => {
    const { problems } = checkRuleset(source);
    expect(problems.map((p) => [p.code, source.slice(p.from, p.to)])).toEqual([[code, text]]);
  });

  it("runs, and names the rows that clash", () => {
    const outputs = (amount: number, kind: string) => run(HIRE, { set: { amount, kind } }).outputs;
    expect(outputs(10, "small van")).toEqual({ rate: 0.05, band: "low" });
    expect(outputs(500, "bus")).toEqual({ rate: 5, band: "bus" });
    expect(outputs(500, "a | b")).toEqual({ rate: null, band: "no deal" });
    expect(() => run(HIRE.replace("disabled", ""), { set: { amount: 1, kind: "car" } })).toThrow(
      "In the table process, Small and process row 3 match, but only one may.",
    );
  });

  it("is aligned by format, and survives XML and plain data", () => {
    const tidy = formatRules(HIRE, "text");
    const bars = tidy
      .split("\n")
      .flatMap((line) => (line.includes("|") ? line.lastIndexOf("|") : []));
    expect(new Set(bars).size).toBe(1);
    expect(tidy).toContain("// The usual case.");
    expect(formatRules(formatRules(HIRE, "xml"), "text")).toBe(tidy);
    const [{ table, from, to }] = tablesIn(parseRuleset(tidy).syntax);
    expect(table.rows[0].note).toBe("a\nb");
    expect(printTable(table)).toBe(tidy.slice(from, to));
    expect(listRules(checkRuleset(tidy).ruleset).rules.map(({ label }) => label)).toEqual([
      null,
      "Small",
      "Mid size",
      "process row 3",
      "process default",
    ]);
  });

  it.each(["a | b", 'say "hi', "x\n}", "// no", "not so", "-", "null", "= 1", " a", "`", "a, b"])(
    "keeps the text %j as text",
    (text) => {
      const rows = [{ label: "`a|b", cells: [textCell(text), textCell(text)], note: text }];
      const table: DecisionTable = {
        name: "process",
        policy: "first",
        inputs: ["x"],
        outputs: [{ name: "y" }],
        rows,
      };
      const source = `ruleset R { variables { String x = ${JSON.stringify(text)}, y; } outputs { y }; ${printTable(table)} }`;
      expect(run(source).outputs).toEqual({ y: text });
      expect(tablesIn(parseRuleset(source).syntax)[0].table.rows).toEqual([
        { ...rows[0], note: text.trim() },
      ]);
    },
  );

  it("leaves table free as a name", () => {
    const source = `ruleset R { class table { Integer n; } variables { table table; }
      table make() { : return new table(2); }
      table other() using Script { : return make(); }
      void process() { table: table = other(); : println(table.n); } }`;
    expect(run(source).printed).toEqual(["2"]);
  });

  it("explains a row by its cells", () => {
    const session = atEnd(HIRE, { set: { amount: 600, kind: "van" } });
    const { sentence, conditions } = session.whyNot("Small");
    expect(sentence).toBe(
      "Small did not fire: `amount * 2 < 1000` is false, because amount * 2 is 1200.",
    );
    expect(conditions.map(({ from, to, result }) => [HIRE.slice(from, to), result])).toEqual([
      ["< 1000", false],
      ["car, small van", false],
    ]);
    expect(session.whyNot("process default")).toMatchObject({
      reason: "outranked",
      by: "Mid size",
    });
    expect(outline(session.why({ variable: "rate" }))).toContain("rate=6 Mid size(amount * 2=1200");
  });
});

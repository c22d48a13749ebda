import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../core/data/rows";
import { analyse, reviewRuleset } from "../../../../core/rules/analysis/review";
import { completeAt } from "../../../../core/rules/editor/complete";
import { digestOf } from "../../../../core/rules/editor/digest";
import { gridsOf, matchColumns, readPasted } from "../../../../core/rules/editor/grids";
import { renameAt } from "../../../../core/rules/editor/navigation";
import {
  addTable,
  removeColumn,
  setColumn,
  setPolicy,
} from "../../../../core/rules/editor/tableEdits";
import { parser } from "../../../../core/rules/language/grammar/generated/parser";
import { applyEdits, fixesOf } from "../../../../core/rules/language/problem";
import { fillFromTable } from "../../../../core/usecases/fillFromTable";
import { run } from "../../../support/rules";

const DELIVERY = readFileSync("resources/starters/Table.arl", "utf8");
const gridOf = (source: string) => gridsOf(source)[0];
const rowsOf = (source: string) =>
  gridOf(source).rows.map(({ name, cells }) => [name, ...cells.map(({ text }) => text)].join("|"));
const messagesOf = (source: string) => reviewRuleset(source).problems.map(({ message }) => message);

describe("a table's grid", () => {
  it("adds and removes columns with their variables", () => {
    const added = setColumn(DELIVERY, "delivery", {
      role: "input",
      name: "is fragile",
      type: "Boolean",
    });
    const tested = gridOf(added).write(2, 2, [["no"]]);
    expect(messagesOf(tested)).toEqual([
      'No row of delivery matches when zone is "Home" and amount is 50 and `is fragile` is true.',
    ]);
    expect(run(tested, { set: { "is fragile": false } }).outputs.fee).toBe(0);
    expect(removeColumn(tested, "delivery", 2)).toBe(DELIVERY);
    expect(removeColumn(DELIVERY, "delivery", 1)).toContain("Decimal amount");
    expect(() =>
      setColumn(DELIVERY, "delivery", { role: "output", name: "fee", type: "String" }),
    ).toThrow("already has");
  });

  it("keeps its outputs fit for each hit policy", () => {
    const listed = setPolicy(DELIVERY, "delivery", "collect");
    expect(run(listed).outputs).toEqual({ fee: [0], service: ["post"] });
    expect(setPolicy(listed, "delivery", "unique")).toBe(DELIVERY);
    expect(
      run(setPolicy(removeColumn(DELIVERY, "delivery", 2), "delivery", "priority")).outputs,
    ).toEqual({ service: "post" });
  });

  it("takes cells from a spreadsheet, and moves rows with their notes", () => {
    const grid = gridOf(DELIVERY);
    const copied = 'Zone\tAmount\t-> fee\r\n"a, b"\t\t1\r\n"two\nlines"\t> 5\t2\r\n';
    const pasted = grid.write(4, 0, readPasted(copied, grid.columns, 0));
    expect(rowsOf(pasted).slice(4)).toEqual([
      'Far|"a, b"|-|1|courier',
      'delivery row 6|"two\\nlines"|> 5|2|',
    ]);
    expect(() => grid.write(0, 3, [["a", "b", "c"]])).toThrow("3 columns");
    expect(gridOf(grid.moveRow(2, 0)).rows[0]).toMatchObject({
      name: "Near",
      note: "Free from 50",
    });
  });

  it.each([
    ["< 1,000\t€ 4.50\n1,000 - 2,500\t$1,200.00", "< 1000|4.50", "[1000..2500]|1200.00"],
    ["≥ 1.000\t9,90 €\n0,5 to 2\t1.200,00 €", ">= 1000|9.90", "[0.5..2]|1200.00"],
    ["18-25\t($4.50)\n65+\tamount - 5", "[18..25]|-4.50", ">= 65|amount - 5"],
    ["1, 2\t7.5%\n-5\t(amount)", "1, 2|7.5%", "-5|(amount)"],
  ])("reads figures as a spreadsheet shows them: %j", (copied, ...expected) => {
    const grid = gridOf(DELIVERY);
    const { rows } = gridOf(grid.write(0, 1, readPasted(copied, grid.columns, 1)));
    expect(rows.slice(0, 2).map(({ cells }) => `${cells[1].text}|${cells[2].text}`)).toEqual(
      expected,
    );
  });

  it("never takes a band for a subtraction", () => {
    expect(gridOf(DELIVERY).cellFor(1, "18-25")).toBe("[18..25]");
    expect(messagesOf(DELIVERY.replace("[50..500)", "50-500"))).toEqual([
      "50-500 would be a subtraction.",
    ]);
  });

  it("can try a policy that ranks on prices, and come back", () => {
    const ranked = setPolicy(DELIVERY, "delivery", "priority");
    expect(messagesOf(ranked)).toEqual([]);
    expect(run(ranked, { set: { zone: "Asia" } }).outputs.fee).toBe(6);
    expect(setPolicy(ranked, "delivery", "unique")).toBe(DELIVERY);
  });

  it("is filled by the names of columns, and data stays text", () => {
    const grid = gridOf(DELIVERY);
    const data = tableFromRows([
      { "Fee (€)": 2.5, Zone: "not near", weight: 1, service: "= zone" },
    ]);
    const columns = matchColumns(
      grid.columns,
      data.columns.map(({ name }) => name),
    );
    expect(columns).toEqual(["Zone", null, "Fee (€)", "service"]);
    const filled = fillFromTable(grid, data, { columns, replace: true });
    expect(run(filled, { set: { zone: "not near" } }).outputs).toEqual({
      fee: 2.5,
      service: "= zone",
    });
  });

  it.each(["ruleset R {}", DELIVERY, readFileSync("resources/starters/MutEx.arl", "utf8")])(
    "starts a table that runs, in ruleset %#",
    (source) => {
      const { text, name } = addTable(source, { role: "output", name: "tip", type: "Decimal" });
      const grid = gridsOf(text).find((each) => each.name === name)!;
      expect(run(grid.write(0, 0, [["1.5"]])).outputs.tip).toBe(1.5);
    },
  );

  it("does not print over text that it could not read", () => {
    const broken = DELIVERY.replace("// Free from 50", "Free from 50");
    expect(() => gridOf(broken).removeRow(0)).toThrow("syntax error");
  });
});

describe("a table's text", () => {
  it("offers the row that fills a gap between dates", () => {
    const source = `ruleset R { variables { Date day; Integer y; } inputs { day }; outputs { y };
      table process {\n| day | -> y |\n| < 2025-03-01 | 1 |\n| > 2025-04-01 | 2 |\n} }`;
    const [gap] = reviewRuleset(source).problems;
    expect(gap.message).toBe("No row of process matches when day is 2025-03-01.");
    expect(rowsOf(applyEdits(source, fixesOf(gap)[0].edits))).toContain(
      "process row 2|[2025-03-01..2025-04-01]|",
    );
  });

  it("warns of a row that never fires, and of a table that never runs", () => {
    const shadowed = gridOf(setPolicy(DELIVERY, "delivery", "first")).write(0, 1, [["-"]]);
    expect(messagesOf(gridOf(shadowed).write(1, 0, [["Home"]])).join()).toContain(
      "Europe small can never fire",
    );
    expect(messagesOf(DELIVERY.replace(": delivery();", ""))).toEqual([
      "No rule calls the table delivery.",
    ]);
  });

  it("is completed and renamed", () => {
    const text = DELIVERY.replace("-> service", "-> service in post, courier");
    const analysis = analyse(text);
    const offered = (before: string) =>
      completeAt(digestOf(analysis), {
        tree: parser.parse(text),
        slice: (from, to) => text.slice(from, to),
        offset: text.indexOf(before) + before.length,
      })?.offers.map(({ label }) => label);
    expect(offered("4.90          | po")).toEqual(["post", "courier"]);
    expect(offered("-         | amo")).toContain("amount");
    expect(offered("table delivery un")).toContain("collect sum");
    const renamed = applyEdits(text, renameAt(analysis, text.indexOf("amount"), "order value"));
    expect(run(renamed, { set: { zone: "Asia" } }).outputs.fee).toBe(6);
  });
});

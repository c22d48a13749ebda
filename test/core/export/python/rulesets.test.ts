import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../core/data/rows";
import type { CheckedRow, Decision } from "../../../../core/export/decision";
import { checkModuleName } from "../../../../core/export/python/moduleNames";
import { pythonCheck, toPython } from "../../../../core/export/python/python";
import { pythonSnippet } from "../../../../core/export/snippets/pythonSnippet";
import { createPredictor } from "../../../../core/learning";
import type { Model } from "../../../../core/learning/model/model";
import { loadRuleset } from "../../../../core/rules/formats/read";
import { train } from "../../../../core/usecases/train";
import { PARCEL_TASKS, parcels } from "../../../support/networks";
import { lacks } from "../../../support/peers";
import { runPython } from "../../../support/python";
import { drawRowRuleset, everyRow } from "../../../support/rowRulesets";
import { scratchFolder } from "../../../support/scratch";
import {
  flatOf,
  runnerOf,
  someRows,
  type Surroundings,
} from "../../rules/analysis/flatten/support";
import { expectChecksPass } from "./support";

const scratch = scratchFolder();
const COUNT = Number(process.env.RECKON_DRAWS ?? 25);

/** The answers are those of real runs. */
function caseOf(
  source: string,
  rows?: CheckedRow["row"][],
  {
    tables,
    models = new Map(),
  }: { tables?: Surroundings["tables"]; models?: Map<string, Model> } = {},
): [Decision, CheckedRow[]] {
  const ruleset = loadRuleset(source);
  const around = {
    tables,
    models: new Map([...models].map(([name, model]) => [name, createPredictor(model)])),
  };
  const run = runnerOf(ruleset, around);
  const checked = (rows ?? (someRows(ruleset, 100, true) as CheckedRow["row"][])).map((row) => {
    const result = run(row);
    return { row, answer: result === "fails" ? null : result.outputs };
  });
  return [{ ruleset, flat: flatOf(ruleset, around), models }, checked];
}

const rulesetOf = (inputs: string[], others: string[], rules: string, classes = ""): string => {
  const names = (declared: string[]) => declared.map((each) => each.split(" ")[1]).join(", ");
  const outputs = others.filter((each) => !/^(Table|Model)/.test(each));
  return `ruleset Test { ${classes}
    variables { ${[...inputs, ...others].join("; ")}; }
    inputs { ${names(inputs)} }; outputs { ${names(outputs)} };
    void process() {\n${rules}\n} }`;
};

const PRICING = rulesetOf(
  ["Decimal price", "Integer count", "Date day", "String zip"],
  ["Decimal total", "Integer twice", "Date due", "String code"],
  "A: { total = price * count; twice = 2 * count; due = addDays(day, 30); code = zip; }",
);

describe.skipIf(lacks("python"))("a ruleset in Python", () => {
  it.each([{ closed: true }, { closed: false }, { plain: true }])(
    "gives a run's answers, when drawn with %o",
    (options) => {
      const drawn = Array.from({ length: COUNT }, (_, seed) => drawRowRuleset(seed + 1, options));
      expectChecksPass(
        scratch,
        drawn.map((each) => caseOf(each.source, everyRow(each), each)),
      );
    },
    600_000,
  );

  it("keeps names and values as text, whatever Python would make of them", () => {
    const text = JSON.stringify(`"""'\\{x}\n\u2028#\u202e`).replace("\u2028", "\u0085");
    const inputs = [
      "lambda",
      "row",
      "cells",
      "None",
      "_gt",
      "s1",
      "math",
      "größe",
      "grosse",
      "__proto__",
    ];
    const source = rulesetOf(
      inputs.map((name) => `Double ${name}`),
      ["String def", "Double pass"],
      `A: if (${inputs.join(" + ")} > PI) then def = ${text}; // """\f\v raise SystemExit \\
       B: pass = lambda * _gt;`,
    );
    expectChecksPass(scratch, [caseOf(source)]);
  });

  it("gives lists and objects, with each part in its type", () => {
    const source = rulesetOf(
      ["Integer n", "Decimal d"],
      ["Line[] lines = []", "Object either"],
      `A: if (n > 0) then lines.add(new Line(n, d / 3, date("2024-02-29")));
       B: if (d > 1) then either = "many"; else either = [n, 2];`,
      "class Line { Integer count; Decimal share; Date day; }",
    );
    expectChecksPass(scratch, [caseOf(source)]);
  });

  it("asks a model once for all its scores, and fails where it refuses", async () => {
    const { model } = await train({
      table: parcels(),
      settings: { ...PARCEL_TASKS.classification, algorithm: "linear" },
    });
    const source = rulesetOf(
      ["String weight", "Decimal length", "String carrier"],
      ['Model size = new Model("size")', "String guess", "Double odds"],
      `A: guess = (String) size.predict(this);
       B: odds = size.score(this, "large") / size.score(this, "small");`,
    );
    const rows = ["3", "$12", "heavy", null].map((weight) => ({
      weight,
      length: 40.5,
      carrier: "Air",
    }));
    const each = caseOf(source, rows, { models: new Map([["size", model]]) });
    expect(each[1].map(({ answer }) => answer === null)).toEqual([false, false, true, false]);
    expect(toPython(each[0]).match(/= _ask\(/g)).toHaveLength(1);
    expectChecksPass(scratch, [each]);
  });

  it("holds a table as a dict, and stays within the parser's limits", () => {
    const rates = tableFromRows(
      Array.from({ length: 3000 }, (_, at) => ({ key: `k${at % 2900}`, rate: at / 8 })),
    );
    const lookup = caseOf(
      rulesetOf(
        ["String key"],
        ['Table rates = new Table("rates")', "Decimal rate", "Boolean has"],
        'A: rate = (Decimal) rates.lookup("key", key, "rate"); B: has = rates.findRow("key", key) != null;',
      ),
      ["k0", "k50", "k2899", "k2900", null].map((key) => ({ key })),
      { tables: new Map([["rates", rates]]) },
    );
    expect(/^def run\([^]*?^def /m.exec(toPython(lookup[0]))![0].split("\n").length).toBeLessThan(
      60,
    );
    const rules = Array.from(
      { length: 2000 },
      (_, at) => `R${at}: if (x > ${at}) then y = y + ${at % 7};`,
    );
    const rows = [-1, 77.5, 5000, null].map((x) => ({ x }));
    const long = caseOf(rulesetOf(["Double x"], ["Integer y = 0"], rules.join("\n")), rows);
    const deep = caseOf(
      rulesetOf(["Double x"], ["Double y"], `A: y = x${" * 1.01 + x".repeat(110)};`),
      rows,
    );
    expectChecksPass(scratch, [lookup, long, deep]);
  }, 60_000);

  it("has a check that fails for a changed module, to the last digit of a Decimal", () => {
    const [decision, rows] = caseOf(PRICING, [
      { price: "0.1", count: 3, day: "2024-01-31", zip: "é" },
    ]);
    scratch.write("check.py", pythonCheck(decision, "my rules", rows));
    const checked = (module: string) => (
      scratch.write("my rules.py", module),
      runPython(scratch.folder, ["check.py"])
    );
    const module = toPython(decision);
    expect(checked(module)).toMatchObject({
      status: 0,
      stdout: "1 of 1 rows have Reckon's answers.\n",
    });
    const changed = checked(
      module.replace("(_EXACT.multiply)", '(lambda x, y: x * y + Decimal("1e-20"))'),
    );
    expect(changed).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("0.30000000000000000001"),
    });
    scratch.write("snippet.py", pythonSnippet(decision, "my rules"));
    expect(runPython(scratch.folder, ["snippet.py"]).stdout).toContain("'due': '2025-03-02'");
  });

  it("has a snippet with the ruleset's own values", () => {
    const source = rulesetOf(
      ["String tier", "Double amount", "Integer age", "Integer count"],
      ["Boolean ok"],
      'A: ok = tier == "gold" and amount != 0 and 250 < amount and age >= 18 and count > 2.5;',
    );
    expect(pythonSnippet(caseOf(source, [])[0], "rules")).toContain(
      '{"tier": "gold", "amount": 250, "age": 18, "count": 1}',
    );
  });

  it("has a snippet with the medians of a model's inputs", async () => {
    const rows = Array.from({ length: 41 }, (_, at) => ({
      income: 1000 * at + 0.5,
      spent: at % 7,
    }));
    const settings = { targets: ["spent"], algorithm: "linear", holdout: 0, use: ["income"] };
    const { model } = await train({ table: tableFromRows(rows), settings });
    const source = rulesetOf(
      ["Double income"],
      ["Double spent"],
      'A: spent = new Model("spending").predict(this);',
    );
    const [decision] = caseOf(source, [], { models: new Map([["spending", model]]) });
    expect(pythonSnippet(decision, "rules")).toContain('{"income": 20000.5}');
  });

  it("puts back the zeros that pandas takes from a code, or refuses the column", async () => {
    const zips = ["02134", "00501", "90210"];
    const rows = Array.from({ length: 90 }, (_, at) => ({
      zip: zips[at % 3],
      kind: at % 3 === 1 ? "far" : "near",
    }));
    const { model } = await train({ table: tableFromRows(rows), settings: { targets: ["kind"] } });
    const moduleOf = (rule: string): string => {
      const source = `ruleset Post {
        variables { String zip; String shop; String out = "other"; Model m = new Model("m"); }
        inputs { zip, shop }; outputs { out, shop };
        void process() { : ${rule}; } }`;
      return toPython(caseOf(source, [], { models: new Map([["m", model]]) })[0]);
    };
    scratch.write("equal.py", moduleOf('if (zip == "02134") then out = "Boston"'));
    scratch.write("asked.py", moduleOf("out = m.predict(this)"));
    scratch.write("part.py", moduleOf('if (zip.startsWith("02")) then out = "Boston"'));
    scratch.write("zips.csv", "zip,shop\n02134,2134\n00501,501\n90210,7\n,8\n");
    scratch.write(
      "codes.py",
      `
import pandas as pd, equal, asked, part
frame = pd.read_csv("zips.csv")
print(equal.run_frame(frame).values.tolist())
print(asked.run_frame(frame)["out"].tolist()[:3])
print(part.run_frame(pd.read_csv("zips.csv", dtype=str))["out"].tolist())
try: part.run_frame(frame)
except part.ReckonError as error: print(error)`,
    );
    const { stdout, stderr } = runPython(scratch.folder, ["codes.py"], true);
    expect(stderr + stdout)
      .toBe(`[['Boston', '2134'], ['other', '501'], ['other', '7'], ['other', '8']]
['near', 'far', 'near']
['Boston', 'other', 'other', 'other']
"zip" has numbers, which lose the leading zeros that the rules look for. Read it as text: in pandas, with dtype=str.
`);
  });

  it("takes files, data frames and Python's own values, and names what does not fit", () => {
    scratch.write("pricing.py", toPython(caseOf(PRICING, [])[0]));
    scratch.write(
      "orders.csv",
      "zip;price;count;day\n02134;1.200;2;01/02/2024\n;0,1;3;13/02/2024\nn/a;;;\n",
    );
    scratch.write(
      "use.py",
      `
import datetime, decimal, numpy as np, pandas as pd
from pricing import *
print([list(map(str, run(row).values())) for row in read_rows("orders.csv")])
frame = pd.DataFrame({"price": [19.99, np.nan], "count": pd.array([3, None]), "zip": ["a", None],
    "day": pd.to_datetime(["2024-01-31 23:30+01:00", None])}, index=["x", "y"])
print(run_frame(frame).loc["x"].tolist(), run_frame(frame).loc["y"].isna().all())
row = {"price": decimal.Decimal("1.10"), "count": np.int64(2), "day": np.datetime64("2024-01-01", "ns"), "zip": 7.0}
print(run(row))
for attempt in (lambda: run({**row, "count": 1.5}), lambda: run({}), lambda: run_frame(frame.assign(day="soon"))):
    try: attempt()
    except ReckonError as error: print(error)`,
    );
    const { stdout, stderr } = runPython(scratch.folder, ["use.py"], true);
    expect(stderr + stdout)
      .toBe(`[['2400', '4', '2024-03-02', '02134'], ['0.3', '6', '2024-03-14', 'None'], ['None', 'None', 'None', 'None']]
[Decimal('59.97'), np.float64(6.0), '2024-03-01T22:30:00', 'a'] True
{'total': Decimal('2.2'), 'twice': 4, 'due': '2024-01-31', 'code': '7'}
"count" needs a whole number, but is 1.5.
The row lacks the column "price". Give None for a value that is missing.
Row x: "day" needs a date such as 2024-03-01, but is 'soon'.
`);
  });
});

it("refuses a module's name that Python could not import", () => {
  expect(() => checkModuleName("decimal")).toThrow('its own module "decimal"');
  expect(() => checkModuleName("rules.v2")).toThrow("has a dot");
  expect(() => checkModuleName("my rules")).not.toThrow();
});

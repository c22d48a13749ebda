import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { deriveColumn } from "../../core/analytics/prepareTable";
import { Random } from "../../core/base/random";
import { tableFromRows } from "../../core/data/rows";
import type { Column } from "../../core/data/table";
import { Graph } from "../../core/export/onnx/graph";
import { onnxInputs } from "../../core/export/onnx/inputs";
import { encodeInputs } from "../../core/export/onnx/preprocessing";
import { fitInputs } from "../../core/learning/dataset/fitInputs";
import { valueColumns } from "../../core/learning/dataset/modelData";
import { createRowEncoder } from "../../core/learning/predict/encode";
import { countTo } from "../../core/base/numbers";
import { checkRuleset } from "../../core/rules/formats/read";
import { printForRules, printFormula } from "../../core/rules/language/formulas/printFormula";
import { readFormula } from "../../core/rules/language/formulas/readFormula";
import { runRules } from "../../core/usecases/runRules";
import { drawFormulas, drawHistory, drawRows, type DrawnFormula } from "../support/formulas";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";

const { write } = scratchFolder();
const python = (script: string, input: unknown) =>
  JSON.parse(
    execFileSync(PYTHON, [`${import.meta.dirname}/${script}`], {
      input: JSON.stringify(input),
      encoding: "utf8",
      maxBuffer: 1 << 28,
    }),
  );

type Cells = (number | string | null)[];
const numbersOf = (values: ArrayLike<number>) =>
  Array.from(values, (value) => (Number.isNaN(value) ? null : value));
/** A date is its milliseconds. */
const cellsOf = (column: Column): Cells =>
  column.type === "text"
    ? Array.from(column.codes, (code) => column.dictionary[code] ?? null)
    : numbersOf(column.values);

/** The formulas whose cells differ, each with the first row in which they do. */
function differences(drawn: { text: string }[], own: Cells[], others: Cells[], tolerance = 1e-12) {
  expect(others).toHaveLength(drawn.length);
  return drawn.flatMap(({ text }, at) => {
    const row = own[at].findIndex((cell, row) => {
      const other = others[at][row];
      if (typeof cell !== "number" || typeof other !== "number") return cell !== other;
      return (
        Math.abs(cell - other) >
        (Number.isInteger(cell) && cell > 1e6 && cell < 1e15 ? 0 : tolerance * (1 + Math.abs(cell)))
      );
    });
    return row < 0 ? [] : [`${text}, row ${row}: ${own[at][row]} against ${others[at][row]}`];
  });
}

describe.each([1, 2, 3])("random formulas, from seed %i", (seed) => {
  const random = new Random(seed);
  const rows = drawRows(random, 150);
  const table = tableFromRows(rows);
  const derive = (drawn: DrawnFormula[]) =>
    drawn.flatMap((each, at) => {
      const { formula, problems } = readFormula(each.text, table.columns);
      if (problems[0]?.code === "no-result") return [];
      expect(problems, each.text).toEqual([]);
      const column = deriveColumn(table, `made${at}`, formula!);
      return [{ ...each, formula: formula!, column, cells: cellsOf(column) }];
    });
  const plain = derive(drawFormulas(random));
  const history = derive(drawHistory(random));
  const cells = (made: typeof plain) => made.map((each) => each.cells);

  it("read back as they print", () => {
    for (const { formula } of [...plain, ...history])
      expect(readFormula(printFormula(formula), table.columns).formula).toEqual(formula);
  });

  it.skipIf(lacks("python"))("agree with pandas, missing values included", () => {
    const found = python("formulasInPandas.py", {
      rows,
      expressions: [...plain, ...history].map(({ pandas }) => pandas),
    });
    expect(differences(plain, cells(plain), found.slice(0, plain.length))).toEqual([]);
    // pandas subtracts what leaves a window, which leaves a trace.
    expect(differences(history, cells(history), found.slice(plain.length), 1e-6)).toEqual([]);
  });

  /** Gives an error as undefined. */
  function inRules(
    made: typeof plain,
    expressionOf: (each: (typeof plain)[number]) => string,
    n: string,
  ) {
    const names = made.map((_, at) => `y${at}`);
    const rules = made.map((each, at) => `: y${at} = orNull([${expressionOf(each)}]);`);
    const source = `ruleset R { variables { Double a, b; ${n} n; String s, t; Date d, e; List ${names}; }
      inputs { a, b, n, s, t, d, e }; outputs { ${names} }; void process() { ${rules.join("\n")} } }`;
    const { rows } = runRules({ source, rows: table });
    return made.map(({ column }, at) =>
      rows!.map((row) => {
        const value = row[`y${at}`] === null ? undefined : row[`y${at}`][0];
        if (column.type === "date" && value)
          return Date.parse(`${value}${value.includes("T") ? "Z" : ""}`);
        return typeof value === "boolean" ? Number(value) : value;
      }),
    );
  }

  it("equal the same text in a ruleset, wherever that has no error and divides no Integers", () => {
    const equatesDoubles = (text: string) =>
      checkRuleset(`ruleset R { variables { Double a, b; Integer n; String s, t; Date d, e; }
        void process() { : println(${text}); } }`).problems.some(
        ({ code }) => code === "double-equality",
      );
    const made = plain
      .filter(({ text }) => !text.includes("/") || /^\([ab] \/ \w\)$/.test(text))
      .filter(({ text }) => !equatesDoubles(text));
    expect(made.length).toBeGreaterThan(plain.length / 2);
    const found = inRules(made, ({ text }) => text, "Integer");
    const errors = found.flat().filter((value) => value === undefined);
    expect(errors.length).toBeLessThan(0.1 * found.flat().length);
    const excused = found.map((values, at) =>
      values.map((value, row) => (value === undefined ? made[at].cells[row] : value)),
    );
    expect(differences(made, cells(made), excused, 0)).toEqual([]);
  });

  it("equal, in every row, what they become in extracted rules", () => {
    const found = inRules(plain, ({ formula }) => printForRules(formula), "Double");
    expect(differences(plain, cells(plain), found, 0)).toEqual([]);
  });

  /** The values that a model's body would get. */
  function asInputs(made: typeof plain) {
    const columns = made.map(({ column }) =>
      column.type === "text"
        ? { ...column, preparation: { ...column.preparation, mergeCase: false } }
        : column,
    );
    const inputs = fitInputs(columns, countTo(rows.length));
    return { inputs, values: valueColumns(inputs, columns).map(numbersOf) };
  }

  it("give for one row what they give for a table", () => {
    const { inputs, values } = asInputs(plain);
    const { encode } = createRowEncoder(inputs);
    const encoded = rows.map((row) => numbersOf(encode(row)));
    expect(
      differences(
        plain,
        values,
        plain.map((_, at) => encoded.map((row) => row[at])),
        0,
      ),
    ).toEqual([]);
  });

  it.skipIf(lacks("python"))("give it in ONNX Runtime, or are refused", () => {
    function graphOf(made: typeof plain) {
      const model = asInputs(made);
      const inputs = onnxInputs(model);
      const graph = new Graph(new Set([...inputs.map(({ name }) => name), "prediction", "scores"]));
      const all = graph.node("Concat", encodeInputs(graph, inputs, model), { axis: 1 });
      graph.output("prediction", graph.cast(graph.node("IsNaN", [all]), "double"), "double", [
        made.length,
      ]);
      const known = graph.node("Where", [graph.node("IsNaN", [all]), graph.number(0), all]);
      graph.output("scores", known, "double", [made.length]);
      return { ...model, bytes: graph.toBytes({ outputs: "[]" }) };
    }
    // As training takes the parts of a date.
    const parts = derive([{ text: "hour(d)" }, { text: "month(e)" }]).map((each) => ({
      ...each,
      column: { ...each.column, kind: "categorical" as const },
    }));
    const made = [...plain.filter(({ inOnnx }) => inOnnx), ...parts];
    const { bytes, values } = graphOf(made);
    const feeds = Object.fromEntries(table.columns.map((column) => [column.name, cellsOf(column)]));
    const { prediction: gaps, scores } = python("../core/export/runOnnx.py", {
      path: write("formulas.onnx", bytes),
      feeds,
    });
    const found = made.map((_, at) =>
      rows.map((_, row) => (gaps[row][at] ? null : scores[row][at])),
    );
    expect(differences(made, values, found, 1e-9)).toEqual([]);
    expect(() => graphOf(derive([{ text: "length(s)" }]))).toThrow(
      "length(…) cannot be computed in ONNX",
    );
  });
});

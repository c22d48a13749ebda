import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { toOnnx } from "../../../core/export/onnx/onnxModel";
import type { CategoryInput, Model } from "../../../core/learning/model/model";
import { createPredictor } from "../../../core/learning/model/answers";
import { extractRules } from "../../../core/usecases/extractRules";
import { importText } from "../../../core/usecases/importTable";
import { predictTable } from "../../../core/usecases/predict";
import { runRules } from "../../../core/usecases/runRules";
import { train } from "../../../core/usecases/train";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const SEXES = ["male", "male", "Male", "male ", "female", "female", "FEMALE"];
const rows = Array.from({ length: 70 }, (_, row) => ({
  sex: SEXES[row % 7],
  size: row % 7 > 3 ? "small" : row % 7 === 1 ? "Large" : "large",
}));
const trained = (table: Table, more = {}) =>
  train({ table, settings: { targets: ["size"], epochs: 60, ...more } });
const categoriesOf = ({ inputs }: Model) => (inputs[0] as CategoryInput).categories.toSorted();
const scoresOf = (model: Model, sex: string) => createPredictor(model).predict({ sex }).scores;

const merged = await trained(tableFromRows(rows));
const apart = await trained(tableFromRows(rows), { mergeCase: false });

it("takes spellings for one category, in inputs and classes, and says so", () => {
  const { model, metrics, notices } = merged;
  expect(categoriesOf(model)).toEqual(["female", "male"]);
  expect(model.output).toMatchObject({ classes: ["large", "small"] });
  expect(metrics).toMatchObject({ accuracy: 1 });
  expect(notices.filter(({ code }) => code === "spellings-merged")).toMatchObject([
    {
      message: expect.stringMatching(/"Male" as "male" in "sex".*"Large" as "large" in "size"/),
      remedies: [{ options: { mergeCase: false } }],
    },
  ]);
  expect(scoresOf(model, " MALE")).toEqual(scoresOf(model, "male"));
});

it("keeps them apart by a setting, by the import, or by an ARFF file's list", async () => {
  expect(categoriesOf(apart.model)).toHaveLength(5);
  expect(apart.model.output).toMatchObject({ classes: ["Large", "large", "small"] });
  expect(createPredictor(apart.model).filledIn({ sex: "MALE" })).toMatchObject([{ gap: "unseen" }]);
  const lines = "a,x\nA,y\n".repeat(10);
  const arff = `@relation r\n@attribute sex {a,A}\n@attribute size {x,y}\n@data\n${lines}`;
  for (const { table } of [
    await importText(`sex,size\n${lines}`, "t.csv", { mergeCase: false }),
    await importText(arff, "t.arff"),
  ]) {
    expect(categoriesOf((await trained(table)).model)).toEqual(["A", "a"]);
  }
});

it("leaves an earlier model's answers for the spellings that it knew", () => {
  const inputs = apart.model.inputs.map((input) => ({ ...input, preparation: undefined }));
  const earlier = { ...apart.model, inputs };
  for (const sex of SEXES) expect(scoresOf(earlier, sex)).toEqual(scoresOf(apart.model, sex));
  expect(scoresOf(earlier, "Male")).not.toEqual(scoresOf(earlier, "male"));
  expect(scoresOf(earlier, "MALE")).toEqual(scoresOf(earlier, "male"));
});

it("extracts rules that know the spellings", async () => {
  const table = tableFromRows([...rows, { sex: "MALE" }, { sex: "Female" }]);
  const { source } = await extractRules({ model: merged.model, table });
  expect(runRules({ source, rows: table }).rows!.map(({ prediction }) => prediction)).toEqual([
    ...rows.map(({ size }) => size.toLowerCase()),
    ...["large", "small"],
  ]);
});

describe.skipIf(lacks("python"))("ONNX", () => {
  const odd = [
    "New York",
    "Côte",
    "Ärzte",
    "İzmir",
    "Москва",
    "a.b",
    "(x|y)*\\",
    "Na",
    "東京",
    "😀",
  ];
  const many = Array.from({ length: 480 }, (_, at) => `Branch office number ${at} of the north`);
  const variants = (word: string) => [
    ...[word, word.toLowerCase(), ` ${word}\t`, `${word}\u00a0`, word.replaceAll(" ", "")],
    ...[word.replace("İ", "x").toUpperCase(), word.normalize("NFD"), `${word}x`],
  ];

  it.each([true, false])("matches as predict does, with mergeCase %s", async (mergeCase) => {
    const known = [...odd, ...many];
    const table = tableFromRows([...known, ...known].map((sex, at) => ({ sex, size: at % 97 })));
    const { model } = await trained(table, { use: ["sex"], holdout: 0, epochs: 1, mergeCase });
    // Spaces around a spelling that is matched exactly are for the reader of the file to remove.
    const given = [...odd, ...many.slice(0, 40)]
      .flatMap(variants)
      .map((sex) => (mergeCase && sex.trim() !== "Na" ? sex : sex.trim()))
      .concat("NA", "axb", "");
    const request = { path: scratch.write("m.onnx", toOnnx(model)), feeds: { sex: given } };
    const script = `${import.meta.dirname}/../export/runOnnx.py`;
    const input = JSON.stringify(request);
    const { stdout: found, stderr } = spawnSync(PYTHON, [script], { input, encoding: "utf8" });
    expect(stderr).toBe("");
    const { scores } = await predictTable(model, tableFromRows(given.map((sex) => ({ sex }))));
    expect(JSON.parse(found).prediction.flat()).toEqual(
      [...scores].map((score) => expect.closeTo(score, 3)),
    );
  });
});

import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileRules, exportTables, readRules } from "../../main/library";
import { reckon, reckonJson } from "../support/cli";
import { scratchFolder } from "../support/scratch";

const { path } = scratchFolder();
const POSTAGE = "unique,kilos,-> price\nLetter,<= 2,4.50\nParcel,> 2,kilos * 1.2\n";

test("a table passes through every format, in the command and the library", async () => {
  const files = ["postage.csv", "postage.xlsx", "postage.dmn"].map(path);
  writeFileSync(files[0], POSTAGE);
  reckonJson(["export", files[0], "--out", files[1]]);
  reckonJson(["export", files[1], "--format", "dmn", "--out", files[2]]);
  for (const file of files) {
    expect(reckonJson(["run", file, "--set", "kilos=20.1"]).outputs).toEqual({ price: 24.12 });
    const source = await readRules(file);
    expect(compileRules(source).run({ set: { kilos: 1 } }).outputs).toEqual({ price: 4.5 });
    expect(exportTables(source, "csv").content).toContain("Letter,<= 2,4.5");
  }
});

test("check names the cell, and data is not taken for rules", () => {
  writeFileSync(path("bad.csv"), POSTAGE.replace("> 2", "> two"));
  expect(reckon(["check", path("bad.csv")]).stderr).toContain("line 3, cell B3: error");
  writeFileSync(path("data.csv"), "kilos,price\n1,2\n");
  expect(reckon(["run", path("data.csv")]).stderr).toContain("This is not a ruleset");
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reckon, reckonJson } from "../../support/cli";
import { sectionOf } from "../../support/pages";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const out = scratch.path("report.html");
const section = (title: string) => sectionOf(readFileSync(out, "utf8"), title);

const rules = scratch.write(
  "size.arl",
  `ruleset Size { variables { Double weight; String code; } inputs { weight }; outputs { code };
     void process() using MutEx {
       Heavy: if (weight >= 50) then code = "007";
       Light: if (weight < 50) then code = "008"; } }`,
);
const lines = Array.from({ length: 100 }, (_, at) => `${at},${at < 30 ? "008" : "007"}\n`);
const data = scratch.write("parcels.csv", `weight,code\n${lines.join("")}`);

test("a ruleset's report has a run over --data and the results of --cases, each counted alone", () => {
  const cases = scratch.write("cases.csv", "weight,code\n60,007\n10,007\n70,007\n");
  const args = [
    "export",
    rules,
    "--format",
    "html",
    "--out",
    out,
    "--data",
    data,
    "--cases",
    cases,
  ];
  expect(reckonJson(args)).toEqual({
    files: [out],
    warnings: ["1 test case failed."],
    notices: [expect.objectContaining({ code: "tests-failed" })],
  });
  expect(section("A run")).toContain("For 100 rows of parcels.csv");
  expect(section("Rules")).toContain(
    "Heavy line 3 fired 50 times in the run fired 2 times in the cases",
  );
});

test("a model's report is judged on --data, whose classes are read as in training", () => {
  const model = scratch.path("code.json");
  reckonJson(["train", data, "--target", "code", "--type", "code=text", "--out", model]);
  reckonJson(["export", model, "--out", out, "--data", data]);
  expect(section("Figures")).toMatch(/Accuracy \S+ 70.0%.* 007 14 .* 008 6 /);
  expect(readFileSync(out, "utf8")).not.toContain(scratch.folder);
});

test("flags for a report are refused elsewhere, and no source is replaced", () => {
  const module = reckon(["export", rules, "--out", scratch.path("size.mjs"), "--data", data]);
  expect(module).toMatchObject({ status: 2, stderr: expect.stringContaining("--format html") });
  const over = reckon(["export", rules, "--format", "html", "--out", data, "--data", data]);
  expect(over).toMatchObject({ status: 1, stderr: expect.stringContaining("would replace") });
});

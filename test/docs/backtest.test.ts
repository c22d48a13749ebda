import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reckon, reckonJson } from "../support/cli";
import { scratchFolder } from "../support/scratch";
import { runExamples } from "./examples";

const scratch = scratchFolder();
const { path } = scratch;
const versions = ["compare", path("loan.arl"), path("stricter.arl")];
const compare = [...versions, "--data", path("customers.csv")];

test("the page's command prints what it shows", () => {
  const examples = runExamples(readFileSync("docs/backtest.md", "utf8"), scratch);
  expect(examples).toHaveLength(1);
  expect(examples[0].actual).toBe(examples[0].shown);
});

test("its files give the swaps and the rows that are worked out by hand", () => {
  const written = ["--out", path("out.csv"), "--report", path("out.html")];
  expect(reckonJson([...compare, "--output", "decision", ...written])).toMatchObject({
    rows: 8,
    changed: 4,
    swaps: [
      { before: "accept", after: "decline", rows: 3 },
      { before: "accept", after: "refer", rows: 1 },
    ],
  });
  expect(readFileSync(path("out.csv"), "utf8").split("\n")[4]).toBe(
    "30,7000,north,good,accept,refer,true,Usual,Large,Large now fires",
  );
  expect(readFileSync(path("out.html"), "utf8")).toContain("decision changes in 4 of 8 rows.");
});

test("a backtest needs data, and does not write over it", () => {
  expect(reckon([...versions, "--by", "region"]).stderr).toContain("--by needs --data");
  const data = readFileSync(path("customers.csv"), "utf8");
  expect(reckon([...compare, "--report", path("customers.csv")]).status).not.toBe(0);
  expect(readFileSync(path("customers.csv"), "utf8")).toBe(data);
});

import { expect, it } from "vitest";
import { describe } from "../../../main/library/data";
import { reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { write } = scratchFolder();
const LOANS = "debt,status\n1234567.89,good\n1234567.89,bad\n20.5,good\n";

it("describe --outcome gives what the library gives, also from a pipe", async () => {
  const file = write("loans.csv", LOANS);
  const { split } = await describe(file, { outcome: "status" });
  expect(reckonJson(["describe", file, "--outcome", "status"]).split).toEqual(split);
  const { stdout } = reckon(["describe", "-", "--outcome", "status"], { input: LOANS });
  expect(stdout).toContain("status is bad in 1 of 3 rows: 33.3%");
  expect(stdout).toMatch(/20\.5 +1234567\.89 +823052\.09 /);
  expect(stdout).toMatch(/^1234567\.89 +2 +1 +50\.0%$/m);
  expect(reckon(["describe", file, "--positive", "bad"]).stderr).toContain("(--outcome)");
});

it.each(["check", "run", "format"])("%s says how it read rules that are not Unicode", (command) => {
  const text = 'ruleset Towns { void process() using Script { : println("Logroño"); } }';
  const { warnings } = reckonJson([command, write("towns.arl", Buffer.from(text, "latin1"))]);
  expect(warnings).toEqual([expect.stringMatching(/towns\.arl.*windows-1252.*Logroño.*UTF-8/)]);
  expect(reckonJson([command, write("utf8.arl", text)]).warnings).toEqual([]);
});

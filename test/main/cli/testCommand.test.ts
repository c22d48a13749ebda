// `reckon test` with guarantees, and with --generate.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { path, write } = scratchFolder();
const read = (file: string) => readFileSync(file, "utf8");

const loan = (limit: number, guarantees = "") =>
  write(
    `loan${limit}-${guarantees.length}.arl`,
    `ruleset Loan {
      variables { Integer age; String decision = "decline"; }
      inputs { age }; outputs { decision };
      void process() { Accept: if (age >= ${limit}) then decision = "accept"; }
      ${guarantees}
    }`,
  );
const MINORS = 'guarantees { Minors: age < 18 implies decision != "accept"; }';

describe("guarantees", { timeout: 60_000 }, () => {
  it("exit with 0 when they are proved, and with 1 and a row when one is broken", () => {
    expect(reckonJson(["test", loan(18, MINORS)]).guarantees).toMatchObject([
      { name: "Minors", holds: true, proven: true },
    ]);
    const { status, stdout } = reckon(["test", loan(17, MINORS)]);
    expect(status).toBe(1);
    expect(stdout).toContain("--set age=17");
  });

  it("are checked beside cases that pass", () => {
    const cases = write("adult.csv", "age,decision\n30,accept\n");
    const { status, stdout } = reckon(["test", loan(17, MINORS), cases, "--json"]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: 1,
      failed: 0,
      guarantees: [{ holds: false }],
    });
  });

  it("or cases are needed", () => {
    const { status, stderr } = reckon(["test", loan(18)]);
    expect(status).toBe(1);
    expect(stderr).toContain("There is nothing to test");
  });
});

describe("--generate", { timeout: 60_000 }, () => {
  it.each(["json", "csv"])("writes %s cases that pass, and that fail after a slip", (extension) => {
    const file = path(`new.${extension}`);
    const { cases, unreachable } = reckonJson(["test", loan(18), "--generate", file]);
    expect(unreachable).toEqual([]);
    expect(reckonJson(["test", loan(18), file])).toMatchObject({ passed: cases.length, failed: 0 });
    expect(reckon(["test", loan(19), file]).status).toBe(1);
    const before = read(file);
    expect(reckonJson(["test", loan(18), "--generate", file]).cases).toEqual([]);
    expect(read(file)).toBe(before);
  });

  it("keeps the cases that are there, even one that fails", () => {
    const mine = { name: "mine", set: { age: 17 }, expect: { decision: "accept" } };
    const list = write("mine.json", JSON.stringify([mine]));
    const { cases } = reckonJson(["test", loan(18), "--generate", list]);
    expect(cases.map(({ set }: typeof mine) => set.age)).not.toContain(17);
    expect(JSON.parse(read(list))).toHaveLength(1 + cases.length);
    expect(JSON.parse(read(list))[0]).toEqual(mine);

    const text = 'age;decision;note;paid;on\n17;accept;"007; ask Jo";1,50;31.01.2024\n';
    const table = write("mine.csv", text);
    reckonJson(["test", loan(18), "--generate", table]);
    expect(read(table).slice(0, text.length)).toBe(text);
    expect(reckon(["test", loan(18), table]).stdout).toContain("2 passed, 1 failed");
  });

  it("leaves alone a file that holds no cases", () => {
    const rules = loan(18);
    for (const file of [
      write("other.json", '{"keep": "me"}'),
      write("other.csv", "a,b\n1,2\n"),
      rules,
    ]) {
      const before = read(file);
      expect(reckon(["test", rules, "--generate", file]).status).not.toBe(0);
      expect(read(file)).toBe(before);
    }
  });
});

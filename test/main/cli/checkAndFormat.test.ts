import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { write, path } = scratchFolder();

const UNTIDY = `ruleset Toll{variables{int axles;double toll;} // per trip
inputs{axles}outputs{toll}
void process()using Forward{Lorry[2]:if(axles>2&&!(axles>9))toll=4.0;else toll=1.5;}}`;

const TIDY = `ruleset Toll {
  variables {
    int axles;
    double toll;
  } // per trip
  inputs { axles };
  outputs { toll };

  void process() using Forward {
    Lorry [2]: if (axles > 2 and not (axles > 9)) then toll = 4.0; else toll = 1.5;
  }
}
`;

describe("check", () => {
  it("passes a sound ruleset, and one with only warnings", () => {
    expect(reckonJson(["check", write("toll.arl", TIDY)])).toEqual({
      problems: [],
      warnings: [],
      notices: [],
    });
    const unused = write("unused.arl", TIDY.replace("int axles;", "int axles, wheels;"));
    expect(reckonJson(["check", unused]).problems).toMatchObject([
      { severity: "warning", code: "unused" },
    ]);
  });

  it("fails on an error, with its place and a suggestion", () => {
    const file = write("typo.arl", TIDY.replace("(axles > 2", "(axels > 2"));
    const message = '"axels" is not declared. Did you mean "axles"?';
    const json = reckon(["check", file, "--json"]);
    expect(json.status).toBe(1);
    expect(JSON.parse(json.stdout).problems).toEqual([
      { severity: "error", code: "unknown-name", line: 10, column: 20, message },
    ]);
    expect(reckon(["check", file]).stderr).toContain(
      `typo.arl, line 10, column 20: error: ${message}`,
    );
  });

  it("knows an engine only with its plug-in", () => {
    const file = write("custom.arl", TIDY.replace("Forward", "Backwards"));
    const plugin = write(
      "plugin.mjs",
      "export const engines = { Backwards: { start: () => ({ infer() {} }) } };",
    );
    expect(reckon(["check", file]).status).toBe(1);
    expect(reckon(["check", file, "--plugin", plugin])).toMatchObject({ status: 0 });
  });
});

describe("format", () => {
  it("tidies text, to standard output or in place", () => {
    const file = write("untidy.arl", UNTIDY);
    expect(reckon(["format", file]).stdout).toBe(TIDY);
    reckon(["format", file, "--out", file]);
    expect(readFileSync(file, "utf8")).toBe(TIDY);
  });

  it("writes XML that runs, reads back, and has its faults placed in it", () => {
    reckon(["format", write("toll.arl", UNTIDY), "--xml", "--out", path("toll.xml")]);
    expect(reckonJson(["format", path("toll.xml")]).text).toBe(TIDY);
    expect(reckonJson(["run", path("toll.xml"), "--set", "axles=3"]).outputs).toEqual({ toll: 4 });
    const lines = readFileSync(path("toll.xml"), "utf8")
      .replace('<number text="1.5"/>', "<true/>")
      .split("\n");
    const { problems } = JSON.parse(
      reckon(["check", write("bad.xml", lines.join("\n")), "--json"]).stdout,
    );
    expect(problems).toMatchObject([
      { code: "type-mismatch", line: lines.findIndex((line) => line.includes("<true/>")) + 1 },
    ]);
  });

  it("refuses text with a syntax error", () => {
    const { status, stdout, stderr } = reckon([
      "format",
      write("broken.arl", TIDY.replace("1.5;", "1.5")),
    ]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain('line 10, column 82: Expected ";"');
  });
});

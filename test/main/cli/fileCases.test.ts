import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { describe, expect, it } from "vitest";
import { reckon } from "../../support/cli";
import { lacks, shared } from "../../support/peers";

const folder = shared("cases/files");
const absent = lacks("shared");
const names = absent ? [] : readdirSync(folder).filter((name) => !name.endsWith(".json"));

describe.skipIf(absent)("files that other tools misread", () => {
  it("are there", () => expect(names).not.toEqual([]));

  it.each(names)("%s", (name) => {
    const { stdout, stderr, status } = reckon(["convert", join(folder, name), "-"]);
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toEqual(
      JSON.parse(readFileSync(join(folder, `${parse(name).name}.json`), "utf8")),
    );
  });
});

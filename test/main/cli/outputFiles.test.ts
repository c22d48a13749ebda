// An output file is written whole or not at all, and nothing is left beside it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { NODE, RECKON, reckon } from "../../support/cli";
import { orchardCsv } from "../../support/orchard";
import { lacks } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";
import { mountSmallDisk } from "../../support/smallDisk";

const scratch = scratchFolder();
const orchard = scratch.write("orchard.csv", orchardCsv(200));
const MODEL = "test/fixtures/formats/model-1.json";
const RULES = "resources/starters/Script.arl";

describe.skipIf(lacks("root"))("on a full disk", () => {
  let disk: ReturnType<typeof mountSmallDisk>;
  beforeAll(() => void (disk = mountSmallDisk(scratch.path("disk"))));
  afterAll(() => disk.unmount());

  test.each([
    ["table.xlsx", ["convert", orchard]],
    ["model.json", ["train", orchard, "--target", "fruit", "--epochs", "2", "--out"]],
    ["predicted.csv", ["predict", MODEL, orchard, "--out"]],
    ["model.onnx", ["export", MODEL, "--format", "onnx", "--out"]],
    ["rules.mjs", ["export", RULES, "--format", "js", "--out"]],
    ["rules.arl", ["format", RULES, "--out"]],
  ])("the earlier %s stays", (name, args) => {
    disk.free();
    writeFileSync(disk.path(name), "earlier");
    disk.fill();
    const before = readdirSync(disk.folder);
    const { status, stderr } = reckon([...args, disk.path(name)]);
    expect(stderr).toContain(`${name}: The disk is full. Free some space`);
    expect(status).toBe(1);
    expect(readFileSync(disk.path(name), "utf8")).toBe("earlier");
    expect(readdirSync(disk.folder)).toEqual(before);
  });
});

describe("a command that is ended while it writes", () => {
  const [header, ...rows] = orchardCsv(1000).trim().split("\n");
  const large = scratch.write("large.csv", `${header}\n${`${rows.join("\n")}\n`.repeat(500)}`);

  async function endWith(signal: NodeJS.Signals) {
    const folder = scratch.path(signal);
    mkdirSync(folder);
    const child = spawn(NODE, [RECKON, "convert", large, join(folder, "out.json.gz")]);
    const exited = once(child, "exit");
    await expect.poll(() => readdirSync(folder), { interval: 1, timeout: 100_000 }).toHaveLength(1);
    child.kill(signal);
    expect(await exited).toEqual([null, signal]);
    return folder;
  }

  test("by Ctrl+C leaves nothing", async () => {
    expect(readdirSync(await endWith("SIGINT"))).toEqual([]);
  });

  test("by a kill leaves a draft, which the next output to that folder removes", async () => {
    const folder = await endWith("SIGKILL");
    const [draft] = readdirSync(folder);
    const inUse = draft.replace(/-\d+-/, `-${process.pid}-`);
    writeFileSync(join(folder, inUse), "");
    expect(reckon(["convert", orchard, join(folder, "next.csv")]).status).toBe(0);
    expect(readdirSync(folder).sort()).toEqual([inUse, "next.csv"]);
  });
});

describe("an output that would replace what it is made from is refused", () => {
  const model = scratch.write("own.json", readFileSync(MODEL));
  const rules = scratch.write("own.arl", readFileSync(RULES));
  const facts = scratch.write("facts.csv", "width\n1\n");
  const labels = scratch.write("labels.xml", '<labels><label name="farm"/></labels>');

  test.each([
    ["extract", model, [model, orchard, "--out"]],
    ["extract", orchard, [model, orchard, "--out"]],
    ["explain", rules, [rules, "--why", "x", "--html"]],
    ["run", model, [rules, "--data", orchard, "--model", `net=${model}`, "--out"]],
    ["run", facts, [rules, "--data", orchard, "--facts", `Fruit=${facts}`, "--out"]],
    ["train", labels, [orchard, "--labels", labels, "--out"]],
  ])("by %s (%#)", (command, source, args) => {
    const before = readFileSync(source, "utf8");
    expect(reckon([command, ...args, source])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("would replace a file that it is made from"),
    });
    expect(readFileSync(source, "utf8")).toBe(before);
  });
});

import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { checkOutput } from "../../../main/files/checkOutput";
import { readText } from "../../../main/files/readText";
import { writeWhole } from "../../../main/files/writeWhole";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

test("a write that fails half-way leaves the old file and no litter", async () => {
  const path = scratch.write("kept.txt", "old");
  function* failing() {
    yield "new";
    throw new Error("broke");
  }
  await expect(writeWhole(path, failing())).rejects.toThrow("broke");
  expect(readFileSync(path, "utf8")).toBe("old");
  expect(readdirSync(scratch.folder)).toEqual(["kept.txt"]);
});

test("writing through a link changes the file that it points to", async () => {
  const target = scratch.write("target.txt", "old");
  symlinkSync(target, scratch.path("link.txt"));
  await writeWhole(scratch.path("link.txt"), "new");
  expect(readFileSync(target, "utf8")).toBe("new");
});

test("a read-only file is refused, and any other keeps its permissions", async () => {
  const path = scratch.write("shared.txt", "old");
  chmodSync(path, 0o444);
  await expect(writeWhole(path, "new")).rejects.toThrow(/shared\.txt: The file is read-only/);
  expect(readFileSync(path, "utf8")).toBe("old");
  chmodSync(path, 0o666);
  await writeWhole(path, "new");
  expect(statSync(path).mode & 0o777).toBe(0o666);
});

test("an output that cannot be replaced is refused before any work", async () => {
  await expect(checkOutput(scratch.folder, [])).rejects.toThrow(/This is a folder/);
  const path = scratch.write("locked.json", "old");
  await checkOutput(path, []);
  chmodSync(path, 0o444);
  await expect(checkOutput(path, [])).rejects.toThrow(/read-only/);
});

test("a missing folder is named", async () => {
  await expect(writeWhole(scratch.path("no/such.txt"), "")).rejects.toThrow(
    /no\/such\.txt: There is no such file or folder/,
  );
});

test.each([
  ["UTF-8 with a mark", Buffer.from("\uFEFFé €")],
  ["UTF-16", Buffer.from("\uFEFFé €", "utf16le")],
  ["Windows-1252", Buffer.from([0xe9, 0x20, 0x80])],
])("text is read from %s", async (_, bytes) => {
  expect(await readText(scratch.write("text.arl", bytes))).toBe("é €");
});

test("a binary file is not read as text", async () => {
  await expect(readText(scratch.write("a.bin", new Uint8Array([1, 0, 2])))).rejects.toThrow(
    /binary file/,
  );
});

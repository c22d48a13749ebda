import { appendFileSync, closeSync, existsSync, openSync, readFileSync, writeSync } from "node:fs";
import { expect, it } from "vitest";
import { readLinkedFile, writeLinkedFile } from "../../../main/files/linkedFile";
import type { FileText } from "../../../main/ipc/calls/linked";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const PLAIN = { encoding: "utf-8", newline: "\n" } as const;
const read = async (path: string) => (await readLinkedFile(path)) as FileText;

it.each([
  ["plain", "c3a90a", "c3a90a620a"],
  ["CRLF and a BOM", "efbbbfc3a90d0a", "efbbbfc3a90d0a620d0a"],
  ["UTF-16", "fffee9000d000a00", "fffee9000d000a0062000d000a00"],
  ["big-endian UTF-16", "feff00e9000a", "feff00e9000a0062000a"],
])("writes a file in the form that it had: %s", async (name, before, after) => {
  const path = scratch.write(name, Buffer.from(before, "hex"));
  const { text, form, hash } = await read(path);
  expect(text).toBe("é\n");
  expect(await readLinkedFile(path, hash)).toBe("same");
  expect(await writeLinkedFile(path, "é\nb\n", form!, hash)).toBe(true);
  expect(readFileSync(path, "hex")).toBe(after);
});

it("writes over nothing that it has not read", async () => {
  const path = scratch.write("changed.arl", "one");
  const { hash } = await read(path);
  scratch.write("changed.arl", "two");
  expect(await writeLinkedFile(path, "mine", PLAIN, hash)).toBe(false);
  expect(await writeLinkedFile(path, "mine", PLAIN, null)).toBe(false);
  expect(readFileSync(path, "utf8")).toBe("two");
  const gone = scratch.path("gone.arl");
  expect(await writeLinkedFile(gone, "mine", PLAIN, hash)).toBe(false);
  expect([existsSync(gone), await readLinkedFile(gone, hash)]).toEqual([false, "missing"]);
});

it.skipIf(process.platform === "win32")("keeps a save that began before its own", async () => {
  const path = scratch.write("opened.arl", "one");
  const { hash } = await read(path);
  const editor = openSync(path, "r+");
  const writing = writeLinkedFile(path, "mine", PLAIN, hash);
  while (readFileSync(path, "utf8") !== "mine") await new Promise(setImmediate);
  writeSync(editor, "two");
  closeSync(editor);
  expect([await writing, readFileSync(path, "utf8")]).toEqual([false, "two"]);
});

it("waits for the rest of a save", async () => {
  const path = scratch.write("pieces.arl", "first");
  setTimeout(() => appendFileSync(path, " second"), 30);
  expect((await read(path)).text).toBe("first second");
});

it("refuses what it could not write back", async () => {
  await expect(read(scratch.write("old.arl", Buffer.from("é", "latin1")))).rejects.toThrow("UTF-8");
  await expect(read(scratch.write("big.arl", Buffer.alloc(21e6)))).rejects.toThrow("20 MB");
  await expect(read(scratch.folder)).rejects.toThrow("not a file");
});

// Windows' refusal to replace an open file, played by a rename that fails.
import { readFileSync } from "node:fs";
import { rename } from "node:fs/promises";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { writeWhole } from "../../../main/files/writeWhole";
import { scratchFolder } from "../../support/scratch";

vi.mock("node:fs/promises", async (actual) => {
  const real = await actual();
  return { ...real, rename: vi.fn(real.rename) };
});

const scratch = scratchFolder();
const held = Object.assign(new Error("EPERM"), { code: "EPERM", syscall: "rename" });
const { platform } = process;

beforeEach(() => void Object.defineProperty(process, "platform", { value: "win32" }));
afterEach(() => void Object.defineProperty(process, "platform", { value: platform }));

test("a file that is held for a moment is replaced", async () => {
  vi.mocked(rename).mockRejectedValueOnce(held).mockRejectedValueOnce(held);
  await writeWhole(scratch.write("a.csv", "old"), "new");
  expect(readFileSync(scratch.path("a.csv"), "utf8")).toBe("new");
});

test("a file that stays held is kept, and the message says who may hold it", async () => {
  vi.mocked(rename).mockRejectedValue(held);
  const path = scratch.write("b.csv", "old");
  await expect(writeWhole(path, "new")).rejects.toThrow(/b\.csv: Another program .* Excel/);
  expect(readFileSync(path, "utf8")).toBe("old");
});

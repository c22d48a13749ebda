import { describe, expect, test } from "vitest";
import { ReckonError, toNotice } from "../../../core/base/errors";
import { Random } from "../../../core/base/random";
import { suggestName } from "../../../core/base/suggest";

describe("ReckonError", () => {
  test("reads as place, reason and hint", () => {
    const error = new ReckonError("Too wide.", { line: 4, hint: "Quote it." });
    expect(error.at({ file: "a.csv", line: 9 }).message).toBe("a.csv, line 4: Too wide. Quote it.");
  });

  test("survives being sent as data", () => {
    const error = new ReckonError("Too wide.", { file: "a.csv", row: 0 });
    const copy = ReckonError.from(structuredClone(toNotice(error)));
    expect(copy.message).toBe("a.csv, row 0: Too wide.");
  });
});

describe("Random", () => {
  test("continues from a saved state", () => {
    const [first, second] = [new Random(7), new Random(8)];
    expect(first.next()).not.toBe(second.next());
    second.state = first.state;
    expect(second.next()).toBe(first.next());
  });

  test("shuffles into each order equally often", () => {
    const random = new Random(1);
    const counts = new Map();
    for (let turn = 0; turn < 60_000; turn++) {
      const order = random.shuffle([1, 2, 3]).join("");
      counts.set(order, (counts.get(order) ?? 0) + 1);
    }
    expect(counts.size).toBe(6);
    for (const count of counts.values()) expect(Math.abs(count - 10_000)).toBeLessThan(400);
  });
});

test("a misspelt name gets the nearest one, and a strange one the list", () => {
  expect(suggestName("Speceis", ["island", "species"])).toBe('Did you mean "species"?');
  expect(suggestName("net kg", ["net\nkg"])).toBe(
    'Did you mean "net\nkg", with a line break in it?',
  );
  expect(suggestName("z", ["island", "species"])).toBe('Choose from "island", "species".');
});

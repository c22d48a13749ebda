import fc from "fast-check";
import { expect, it } from "vitest";
import { merge } from "../../../../renderer/features/rules/linked/merge";

/** Each character is a line. */
const lines = (text: string) => [...text].map((line) => `${line}\n`).join("");

it.each([
  ["only the ruleset changed", "abc", "aXc", "abc", "aXc"],
  ["only the file changed", "abc", "abc", "ab", "ab"],
  ["both made the same edit, and one more", "abcde", "Xbcde", "XbcdY", "XbcdY"],
  ["lines far apart", "abcde", "Xbcde", "abcdeY", "XbcdeY"],
  ["neighbouring lines", "abcd", "aXcd", "abYd", "aXYd"],
  ["a deletion and an insertion", "abcde", "acde", "abcdYe", "acdYe"],
])("joins the edits: %s", (_, base, ours, theirs, joined) => {
  expect(merge(lines(base), lines(ours), lines(theirs))).toEqual({
    ours: lines(joined),
    theirs: lines(joined),
  });
});

it.each([
  ["one line, beside other edits", "abcde", "PbXde", "abYdQ", "PbXdQ", "PbYdQ"],
  ["an edit of a deleted line", "abc", "aXc", "ac", "aXc", "ac"],
  ["two insertions in one place", "ab", "aXb", "aYb", "aXb", "aYb"],
  ["an edit of a line that moved up", "abcd", "acXd", "abYd", "acXd", "abYd"],
])("keeps both sides of a clash: %s", (_, base, ours, theirs, withOurs, withTheirs) => {
  expect(merge(lines(base), lines(ours), lines(theirs))).toEqual({
    ours: lines(withOurs),
    theirs: lines(withTheirs),
  });
});

it("chooses nothing between texts that never agreed", () => {
  expect(merge(null, "a\n", "a\nb\n")).toEqual({ ours: "a\n", theirs: "a\nb\n" });
});

it("takes a table's moved bars for no edit", () => {
  const base = '| a | "x" |\n| b | "y" |\n| c | "z" |\n';
  const ours = '| a | "longer" |\n| b | "y"      |\n| c | "z"      |\n';
  const theirs = '| a | "x" |\n| b | "y" |\n| c | "w" |\n| d | "v" |\n';
  const joined = '| a | "longer" |\n| b | "y"      |\n| c | "w" |\n| d | "v" |\n';
  expect(merge(base, ours, theirs)).toEqual({ ours: joined, theirs: joined });
});

it("loses no new line of either side, and brings back none that its side deleted", () => {
  const edits = fc.array(fc.constantFrom("keep", "keep", "keep", "drop", "change", "add"), {
    minLength: 10,
    maxLength: 10,
  });
  const base = Array.from({ length: 10 }, (_, at) => `line ${at}`);
  const edited = (side: string, steps: string[]) =>
    base.flatMap((line, at) => {
      const made = `${side} ${at}`;
      return { keep: [line], drop: [], change: [made], add: [line, made] }[steps[at]]!;
    });
  fc.assert(
    fc.property(edits, edits, (ourEdits, theirEdits) => {
      const sides = { ours: edited("ours", ourEdits), theirs: edited("theirs", theirEdits) };
      const text = (all: string[]) => `${all.join("\n")}\n`;
      const merged = merge(text(base), text(sides.ours), text(sides.theirs));
      for (const side of ["ours", "theirs"] as const) {
        const result = merged[side].split("\n");
        const isNew = (line: string) => line.startsWith(side);
        expect(result.filter(isNew)).toEqual(sides[side].filter(isNew));
        const old = result.filter((line) => base.includes(line));
        expect(old.filter((line) => !sides[side].includes(line))).toEqual([]);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Random } from "../../../../core/base/random";
import { analyse } from "../../../../core/rules/analysis/review";
import { completeAt } from "../../../../core/rules/editor/complete";
import { digestOf } from "../../../../core/rules/editor/digest";
import { describeAt } from "../../../../core/rules/editor/navigation";
import { parser } from "../../../../core/rules/language/grammar/generated/parser";

const CUTS = 60;

it.each(readdirSync("resources/starters").filter((name) => name.endsWith(".arl")))(
  "the editor copes with any piece cut out of %s",
  (name) => {
    const whole = readFileSync(`resources/starters/${name}`, "utf8");
    const random = new Random(whole.length);
    for (let cut = 0; cut < CUTS; cut++) {
      const offset = random.below(whole.length);
      const text =
        whole.slice(0, offset) + whole.slice(offset + 1 + random.below([3, 20, 400][cut % 3]));
      const analysis = analyse(text);
      const slice = (from: number, to: number) => text.slice(from, to);
      const completion = completeAt(digestOf(analysis), {
        tree: parser.parse(text),
        offset,
        slice,
      });
      expect(completion?.from ?? 0).toBeLessThanOrEqual(offset);
      const description = describeAt(analysis, offset);
      for (const { from, to } of [...analysis.problems, ...(description ? [description] : [])]) {
        expect(0 <= from && from <= to && to <= text.length, text).toBe(true);
      }
    }
  },
);

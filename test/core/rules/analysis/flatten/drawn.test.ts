import { describe, expect, it } from "vitest";
import { drawRowRuleset, everyRow } from "../../../../support/rowRulesets";
import { expectAgreement } from "./support";

const COUNT = Number(process.env.RECKON_DRAWS ?? 120);

describe("on drawn rulesets", () => {
  it.each([{ closed: true }, { closed: false }, { plain: true }])(
    "the flat form agrees with a run on every row: %o",
    (options) => {
      let [tried, failed] = [0, 0];
      for (let seed = 1; seed <= COUNT; seed++) {
        const drawn = drawRowRuleset(seed, options);
        const rows = everyRow(drawn);
        tried += rows.length;
        failed += expectAgreement(drawn.source, rows, { tables: drawn.tables });
      }
      expect(failed).toBeLessThan(tried / 3);
      expect(failed > 0).toBe(!("plain" in options));
    },
    600_000,
  );
});

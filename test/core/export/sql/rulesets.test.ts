import { expect, it } from "vitest";
import { drawRowRuleset, everyRow } from "../../../support/rowRulesets";
import { expectRuns, inEachDatabase, isRefusal, rulesOf } from "./support";

const COUNT = Number(process.env.RECKON_DRAWS ?? 12);

inEachDatabase((database) => {
  it.each([{ closed: true }, { closed: false }, { plain: true }])(
    "gives a run's outputs for drawn rulesets: %o",
    async (options) => {
      let [tried, declined, refused] = [0, 0, 0];
      for (let seed = 1; seed <= COUNT; seed++) {
        const drawn = drawRowRuleset(seed, options);
        const rows = everyRow(drawn);
        try {
          declined += await expectRuns(
            database,
            rulesOf(drawn.source, { tables: drawn.tables }),
            rows,
          );
          tried += rows.length;
        } catch (error) {
          if (!isRefusal(error)) throw error;
          console.log(database.dialect, error.message);
          refused++;
        }
      }
      console.log(database.dialect, options, { tried, declined, refused });
      expect(declined).toBeLessThanOrEqual(tried / 10);
      expect(refused).toBeLessThanOrEqual(database.dialect === "postgres" ? 0 : COUNT / 2);
    },
    600_000,
  );
});

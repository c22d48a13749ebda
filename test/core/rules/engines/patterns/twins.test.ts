import { describe, expect, it } from "vitest";
import { generateRuleset } from "./generateRuleset";
import { Session } from "./session";

const FIRST_SEED = Number(process.env.RECKON_FIRST_SEED ?? 0);
const RULESETS = Number(process.env.RECKON_RULESETS ?? 2000);
const BATCHES = 10;

function history(source: string, engine: string, reloads: boolean) {
  const session = new Session(source, engine);
  return [1, 1, 2, null].map((row) => {
    if (reloads) session.reload();
    return { printed: session.cycle({ row }), facts: session.facts() };
  });
}

describe("Rete and Lite", () => {
  it.each([...Array(BATCHES).keys()])(
    "fire the same rules on the same facts in the same order, batch %i",
    (batch) => {
      let firings = 0;
      for (let seed = FIRST_SEED + batch; seed < FIRST_SEED + RULESETS; seed += BATCHES) {
        const source = generateRuleset(seed);
        const expected = history(source, "PatternMatchLite", seed % 7 === 0);
        expect(history(source, "PatternMatchRete", seed % 3 === 0), `seed ${seed}`).toEqual(expected);
        firings += expected.flatMap(({ printed }) => printed).length;
      }
      expect(firings / (RULESETS / BATCHES), "firings for each ruleset").toBeGreaterThan(15);
    },
    600_000,
  );
});

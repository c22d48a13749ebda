import { describe, expect, it } from "vitest";
import { ReckonError } from "../../../core/base/errors";
import { checkGuarantees } from "../../../core/usecases/questions/checkGuarantees";
import { runRules, type RunRequest } from "../../../core/usecases/runRules";
import { testRules } from "../../../core/usecases/testRules";
import { drawRowRuleset, everyRow } from "../../support/rowRulesets";
import { z3 } from "../../support/z3";

const ruleset = (rules: string, guarantee: string) => `ruleset T {
  variables { Integer age; Double share; String decision = "decline"; }
  inputs { age }; outputs { decision, share };
  void process() { All: { ${rules} } }
  guarantees { G: ${guarantee}; }
}`;
const MINORS = 'age < 18 implies decision != "accept"';
const accepting = (test: string) => `if (${test}) then decision = "accept";`;

const check = async (request: RunRequest) =>
  (await checkGuarantees({ ...request, seconds: 60 }, { solver: z3 })).guarantees[0];

describe("a guarantee", { timeout: 90_000 }, () => {
  it("is proved with the solver, and without it is not called proved", async () => {
    const source = ruleset(accepting("age >= 18"), MINORS);
    expect(await check({ source })).toMatchObject({
      name: "G",
      line: 5,
      holds: true,
      proven: true,
      inputs: null,
    });
    const { guarantees } = await checkGuarantees({ source, seconds: 0.1 });
    expect(guarantees).toMatchObject([{ holds: true, proven: false }]);
  });

  it("is broken by the one row that breaks it", async () => {
    expect(await check({ source: ruleset(accepting("age >= 17"), MINORS) })).toMatchObject({
      holds: false,
      proven: true,
      inputs: { age: 17 },
      summary: 'Broken: decision is "accept" for a row in which age is 17.',
    });
  });

  it("is broken by an unknown conclusion", async () => {
    const source = ruleset("share = age * 0.0;", "share == 0");
    expect(await check({ source })).toMatchObject({ holds: false, inputs: { age: null } });
  });

  it("reads an input as it was given, although the rules change it", async () => {
    const source = ruleset(`if (age == 17) then age = 18; ${accepting("age >= 18")}`, MINORS);
    expect(await check({ source })).toMatchObject({ holds: false, inputs: { age: 17 } });
  });

  it.each([
    ["0.3", "0.333"],
    ["0.333", "0.3333"],
  ])("shows enough digits to tell a result from %s", async (limit, shown) => {
    const source = ruleset("share = age / 3.0;", `age == 1 implies share <= ${limit}`);
    expect((await check({ source })).summary).toContain(`share is ${shown} for`);
  });

  it("fails a case that breaks it", () => {
    const cases = [17, 30].map((age) => ({ set: { age }, expect: { decision: "accept" } }));
    const { failures } = testRules({ source: ruleset(accepting("age >= 17"), MINORS), cases });
    expect(failures).toMatchObject([{ row: 0, error: { code: "broken-guarantee" } }]);
  });

  it("is judged by the solver as by trying every row", async () => {
    const verdicts = new Set<boolean>();
    for (let seed = 1; seed <= 8; seed++) {
      const drawn = drawRowRuleset(seed, { plain: true });
      const source = drawn.source.replace(
        /}$/,
        'guarantees { G: count < 2 implies verdict != "low"; } }',
      );
      const request = { source, tables: drawn.tables };
      const breaks = (set: RunRequest["set"]): boolean => {
        try {
          const { count, verdict } = runRules({ ...request, set }).outputs;
          return count !== null && Number(count) < 2 && (verdict === null || verdict === "low");
        } catch (error) {
          if (error instanceof ReckonError) return false;
          throw error;
        }
      };
      const holds = !everyRow(drawn).some(breaks);
      const { guarantees } = await checkGuarantees(
        { ...request, seconds: 60 },
        { solver: z3, solverFirst: true },
      );
      expect(guarantees).toMatchObject([{ holds, proven: true }]);
      if (!holds) expect(breaks(guarantees[0].inputs!)).toBe(true);
      verdicts.add(holds);
    }
    expect(verdicts.size).toBe(2);
  });
});

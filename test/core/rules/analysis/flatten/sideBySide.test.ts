import { expect, it } from "vitest";
import { Random } from "../../../../../core/base/random";
import { evaluatorOf } from "../../../../../core/rules/analysis/flatten/evaluate";
import { mayDiffer, sideBySide } from "../../../../../core/rules/analysis/flatten/sideBySide";
import { checkRuleset } from "../../../../../core/rules/formats/read";
import { drawRowRuleset, everyRow } from "../../../../support/rowRulesets";
import { flatOf, runnerOf } from "./support";

const COUNT = Number(process.env.RECKON_DRAWS ?? 120);

it("finds each row on which two versions differ and, but for lists, no other", () => {
  let differences = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const { source, tables, inputs, outputs } = drawRowRuleset(seed);
    const tests = [...source.matchAll(/ (?:[<>=!]=|and) /g)];
    if (tests.length === 0) continue;
    const { index, 0: sign } = tests[new Random(seed).below(tests.length)];
    const other = { " and ": " or ", " != ": " == " }[sign] ?? " != ";
    const changed = source.slice(0, index) + other + source.slice(index + sign.length);
    const versions = [source, changed].map((each) => checkRuleset(each));
    if (versions[1].problems.some(({ severity }) => severity === "error")) continue;
    const [one, two] = versions.map(({ ruleset }) => flatOf(ruleset, { tables }));
    const [a, b] = sideBySide(one, two)!;
    const runs = versions.map(({ ruleset }) => runnerOf(ruleset, { tables }));
    const flags = outputs.map((name) => mayDiffer(a, b, [name]));
    const evaluate = evaluatorOf(a);
    for (const given of everyRow({ inputs })) {
      const [row, [before, after]] = [evaluate(given), runs.map((run) => run(given))];
      const wrong = [before, after].some(
        (real, at) => row.of([a, b][at].fails) !== +(real === "fails"),
      );
      if (wrong) expect.fail(`Seed ${seed} fails wrongly on ${JSON.stringify(given)}`);
      if (before === "fails" || after === "fails") continue;
      outputs.forEach((name, at) => {
        const differs =
          JSON.stringify(before.outputs[name]) !== JSON.stringify(after.outputs[name]);
        differences += +differs;
        if ((differs || name !== "notes") && row.of(flags[at]) !== +differs)
          expect.fail(`Seed ${seed} is wrong about ${name} on ${JSON.stringify(given)}`);
      });
    }
  }
  expect(differences).toBeGreaterThan(COUNT);
}, 600_000);

it("sees without a solver that a ruleset agrees with itself", () => {
  const { source, tables, outputs } = drawRowRuleset(1);
  const [a, b] = sideBySide(flatOf(source, { tables }), flatOf(`\n${source}`, { tables }))!;
  expect(mayDiffer(a, b, outputs)).toEqual({ op: "false", args: [] });
});

it("gives nothing if an input has two types", () => {
  const [one, two] = ["Integer", "String"].map((type) =>
    flatOf(`ruleset T { variables { ${type} x; } inputs { x }; void process() {} }`),
  );
  expect(sideBySide(one, two)).toBeUndefined();
});

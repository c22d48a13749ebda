import { describe, expect, test } from "vitest";
import { Random } from "../../../../../core/base/random";
import { readyModel } from "../../../../../core/learning/model/answers";
import type { TrainingSettings } from "../../../../../core/learning/training/settings";
import { outlineOf } from "../../../../../core/learning/model/outline";
import { train } from "../../../../../core/usecases/train";
import { drawTable } from "../../../../support/networks";
import { askerOf } from "./support";

const table = drawTable(400, (random) => {
  const [debt, age, town] = [random.between(0, 90), random.between(18, 80), "abc"[random.below(3)]];
  const risk = debt / 20 - age / 30 + (town === "b" ? 1 : 0) + random.between(-1, 1);
  const band = risk > 2 ? "high" : risk > 0 ? "middle" : "low";
  return {
    debt: random.next() < 0.1 ? null : debt,
    age,
    town,
    risk,
    band,
    y: risk > 1 ? "bad" : "good",
  };
});

async function modelOf(target: string, algorithm: string, more: Partial<TrainingSettings> = {}) {
  const columns = table.columns.filter(({ name }) =>
    ["debt", "age", "town", target].includes(name),
  );
  const settings = { targets: [target], algorithm, epochs: 12, ...more };
  const { model, predictor } = readyModel(
    (await train({ table: { ...table, columns }, settings })).model,
  );
  const models = new Map([["m", { ...predictor, outline: outlineOf(model) }]]);
  const ask = askerOf('Double debt; Integer age; String town; static Model m = new Model("m");', {
    models,
  });
  return { predictor, ask };
}

const AGES = Array.from({ length: 100 }, (_, age) => age);

describe.each(["linear", "trees"])("%s", (algorithm) => {
  test.each([
    ["y", 'm.score(this, "bad")', "bad"],
    ["risk", "m.predict(this)", "risk"],
  ])("the reach of a score of %s is found to a millionth", async (target, score, name) => {
    const { predictor, ask } = await modelOf(target, algorithm);
    for (const fixed of [
      { debt: 40, town: "b" },
      { debt: null, town: "unseen" },
    ]) {
      const most = Math.max(
        ...AGES.map((age) => predictor.predict({ ...fixed, age }).scores[name]),
      );
      const reaches = (limit: number) => `age >= 0 and age < 100 and ${score} >= ${limit}`;
      expect((await ask(reaches(most), { fixed })).kind).toBe("candidate");
      expect((await ask(reaches(most + 1e-6), { fixed })).kind).toBe("impossible");
    }
  });

  test.each(["y", "band"])(
    "the least change of a class of %s is that of trying each",
    async (target) => {
      const { predictor, ask } = await modelOf(target, algorithm);
      const random = new Random(3);
      const seen = new Set<string>();
      for (let draw = 0; draw < 8; draw++) {
        const fixed = { debt: random.between(0, 90), town: "abc"[random.below(3)] };
        const wanted = predictor.scoreNames[random.below(predictor.scoreNames.length)];
        const ages = AGES.filter(
          (age) => predictor.predict({ ...fixed, age }).prediction === wanted,
        );
        const condition = `age >= 0 and age < 100 and m.predict(this) == "${wanted}"`;
        const verdict = await ask(condition, { fixed, near: { age: 0 }, least: { age: 1 } });
        expect(verdict).toMatchObject(
          ages.length > 0 ? { inputs: { age: ages[0] }, isLeast: true } : { kind: "impossible" },
        );
        seen.add(verdict.kind);
      }
      expect(seen.size).toBe(2);
    },
  );

  test("every input may vary", async () => {
    const { predictor, ask } = await modelOf(
      "y",
      algorithm,
      algorithm === "trees" ? { trees: 10 } : {},
    );
    const { bad } = predictor.predict({ debt: 30, age: 50, town: "b" }).scores;
    const near = `m.score(this, "bad") > ${bad - 1e-4} and m.score(this, "bad") < ${bad + 1e-4}`;
    expect((await ask(near)).kind).toBe("candidate");
    const odd = 'm.score(this, "bad") > 0.9 and m.predict(this) == "good"';
    expect((await ask(odd)).kind).toBe("impossible");
  });
});

test("of a network with several free inputs only the range is known, and that equal rows get equal answers", async () => {
  const { ask } = await modelOf("y", "adam");
  expect((await ask('m.score(this, "bad") > 1')).kind).toBe("impossible");
  expect((await ask('m.predict(this) == "fair"')).kind).toBe("impossible");
  expect((await ask('m.score(this, "bad") > 0.7 and m.score(this, "bad") < 0.6')).kind).toBe(
    "impossible",
  );
  expect((await ask('m.score(this, "bad") > 0.5 and age > 70')).kind).not.toBe("impossible");
});

import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { numberColumn } from "../../../core/data/columns";
import { selectRows } from "../../../core/data/rows";
import { toModule } from "../../../core/export/modelModule";
import { hashRows } from "../../../core/learning/dataset/rowHash";
import { measureImportance } from "../../../core/learning/evaluation/importance";
import { readyModel } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { SeenRecorder, sortBySeen } from "../../../core/learning/model/seenRows";
import { judgeModel } from "../../../core/learning/training/judge";
import { LearntRows } from "../../../core/learning/training/learntRows";
import { makePlan } from "../../../core/learning/training/plan";
import { predictTable } from "../../../core/usecases/predict";
import { startRulesFor } from "../../../core/usecases/rulesFromTable";
import { runRules } from "../../../core/usecases/runRules";
import { train } from "../../../core/usecases/train";
import { drawTable, warningsOf } from "../../support/networks";
import { outOfFold } from "../../support/outOfFold";

/** Coin tosses, which a model can only learn by heart. */
const all = drawTable(200, (random) => ({
  ...Object.fromEntries([..."abcdefgh"].map((name) => [name, random.next()])),
  town: ["Ayr", "Bath", null][random.below(3)],
  y: random.below(2),
}));
const table = selectRows(all, countTo(100));
const settings = { targets: ["y"], hidden: [32], patience: 0, epochs: 150, rate: 0.02, decay: 0 };
const first = await train({ table, settings });
const model = parseModel(serialiseModel(first.model));
const held = first.evaluation!.rows;

describe("the rows that a model learnt from", () => {
  it("do not count in a test, in a report or for importance", async () => {
    const brief = { ...settings, epochs: 1 };
    const tested = await train({ table, test: all, settings: brief });
    expect(tested.evaluation!.rows).toEqual(countTo(100, 100));
    expect(warningsOf(tested).join()).toContain("100 of the 200 rows of the test");
    expect(await train({ table, test: table, settings: brief })).toMatchObject({ metrics: null });
    expect((await judgeModel(model, table)).evaluation!.rows).toEqual(held);
    expect((await measureImportance(model, table)).rows).toBe(20);
  });

  it("are never held out when it goes on training, and are remembered afterwards", async () => {
    const more = { ...settings, epochs: 1, seed: 2 };
    expect((await train({ table, settings: more, from: model })).evaluation!.rows).toEqual(held);
    const fresh = selectRows(all, countTo(150, 50));
    const second = await train({ table: fresh, settings: more, from: model });
    const { rows } = second.evaluation!;
    expect(rows.filter((row) => row < 50 && !held.includes(row + 50))).toHaveLength(0);
    const unseen = [...held.filter((row) => row < 50), ...rows.map((row) => row + 50)];
    expect([...(await judgeModel(second.model, all)).evaluation!.rows]).toEqual(unseen);
  });

  it("are told of by predict and by rules, and left out of exports", async () => {
    const told = expect.objectContaining({
      code: "seen-rows",
      message: expect.stringContaining("80 of"),
    });
    expect((await predictTable(model, all)).notices).toContainEqual(told);
    const source = startRulesFor("r", all, { name: "m", model });
    const models = new Map([["m", readyModel(model)]]);
    expect(runRules({ source, models, rows: all }).notices).toContainEqual(told);
    expect((await predictTable(model, selectRows(all, countTo(100, 100)))).notices).toEqual([]);
    expect(toModule(model)).not.toContain(model.seen![0].marks);
  });

  it("get out-of-fold scores, which are no better than chance", async () => {
    const { truth } = makePlan({ table, settings }).dataset;
    const hits = ({ scores }: { scores: Float64Array }): number =>
      truth.filter((actual, row) => scores[2 * row + actual] > 0.5).length;
    const plain = await predictTable(model, table);
    const fair = await outOfFold(model, table, () => Promise.resolve({ model, table, settings }));
    expect(hits(plain)).toBeGreaterThan(80);
    expect(hits(fair)).toBeLessThan(65);
    expect(fair.scores[2 * held[0]]).toBe(plain.scores[2 * held[0]]);
    expect(fair.notices.map(({ code }) => code)).toEqual(["out-of-fold"]);
  });

  it("are not rows of a later date that have the same inputs", async () => {
    const dated = (time: number): typeof table => {
      const day = numberColumn("day", new Float64Array(100).fill(time));
      return { ...table, columns: [...table.columns, { ...day, type: "date" }] };
    };
    const recall = () => Promise.resolve({ model, table: dated(0), settings, folds });
    const folds = { ...first.evaluation!, rows: countTo(100), scores: new Float64Array(200) };
    const later = await outOfFold(model, dated(864e5), recall);
    expect(later.notices).toEqual([]);
    expect(later.scores).toEqual((await predictTable(model, table)).scores);
    const same = await outOfFold(model, dated(0), recall);
    expect(same.notices).toMatchObject([{ message: expect.stringMatching(/^80 rows/) }]);
  });

  it("include the rest of a huge file, apart from copies of held rows", async () => {
    const rest = { rowCount: 200, blocks: () => Readable.from([all]) };
    const request = { table, settings, rest };
    const plan = makePlan(request);
    const learnt = new LearntRows(request, plan);
    for await (const { truth } of learnt.overflow!.blocks())
      expect(countTo(200).filter((row) => Number.isNaN(truth[row]))).toEqual(held);
    expect((await judgeModel({ ...model, seen: learnt.seen }, all)).evaluation!.rows).toEqual(held);
  });

  it("are kept in a share of a huge table, and no row that may be one is judged", () => {
    const random = new Random(1);
    const values = [new Float64Array(20_000).map(() => random.next())];
    const recorder = new SeenRecorder(7, 2_000_000);
    recorder.add(hashRows(values, countTo(10_000)));
    const seen = recorder.after();
    expect(seen[0].marks.length).toBeLessThan(6000);
    const { unseen, finding } = sortBySeen({ seen }, values, countTo(20_000));
    expect(Math.min(...unseen)).toBeGreaterThanOrEqual(10_000);
    expect(finding).toMatch(/about (9|10),\d+ of the 20,000 rows/);
    expect(sortBySeen({ seen }, values, countTo(10_000, 10_000)).unseen).toHaveLength(10_000);
  });
});

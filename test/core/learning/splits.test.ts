import { describe, expect, it } from "vitest";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { cellAt, findColumn } from "../../../core/data/columns";
import { selectRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { foldsOf } from "../../../core/learning/dataset/splits";
import { makePlan, type Plan } from "../../../core/learning/training/plan";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { validationOf } from "../../../core/learning/training/validation";
import { train } from "../../../core/usecases/train";
import { drawTable } from "../../support/networks";

const targets = ["y"];
const planFor = (table: Table, settings: TrainingSettings = {}, test?: Table): Plan =>
  makePlan({ table, test, settings: { targets, ...settings } });
const codesOf = ({ notices }: Pick<Plan, "notices">): string[] => notices.map(({ code }) => code);
const toss = (random: Random): string => (random.next() < 0.5 ? "heads" : "tails");
const shuffled = (table: Table): Table =>
  selectRows(table, new Random(3).shuffle(countTo(table.rowCount)));

/** Neither the report's split, nor a fold, nor a validation has one key on both sides. */
function expectApart(plan: Plan, keyOf: (row: number) => unknown): void {
  const { dataset, training: rows } = plan;
  const splits = [
    plan,
    ...[0, 1, 2].map(foldsOf(dataset, rows, 3, new Random(1))),
    ...validationOf({ ...plan, rows, recipe: plan.decide(rows.length).recipe }),
  ];
  for (const { training, held } of splits) {
    const learnt = new Set(Array.from(training, keyOf));
    expect(held.length).toBeGreaterThan(0);
    expect([...held].filter((row) => learnt.has(keyOf(row)))).toEqual([]);
  }
}

describe("equal rows", () => {
  it.each<[string, (random: Random) => number | string, number]>([
    ["measurements", (random) => random.next(), 4],
    ["one measurement", (random) => random.next(), 1],
    ["categories", (random) => "abcde"[random.below(5)], 8],
    ["flags", (random) => random.below(2), 14],
  ])("of %s stay on one side", (_, draw, width) => {
    const originals = drawTable(100, (random) => ({
      ...Object.fromEntries(Array.from({ length: width }, (_, at) => [`x${at}`, draw(random)])),
      y: toss(random),
    }));
    const plan = planFor(
      selectRows(
        originals,
        countTo(400).map((row) => row % 100),
      ),
    );
    expectApart(plan, (row) => row % 100);
    expect(plan.split).toMatchObject({ kind: "random", reason: expect.stringContaining("Equal") });
    expect(Math.abs(plan.held.length - 80)).toBeLessThan(9);
  });

  it("are no copies where a few categories repeat by chance", () => {
    const xor = drawTable(200, (_, row) => ({ a: row & 1, b: row & 2, y: (row ^ (row >> 1)) & 1 }));
    const priced = drawTable(600, (random) => {
      const product = random.below(12);
      return {
        product: `p${product}`,
        price: 9.5 + product,
        web: random.below(2),
        y: toss(random),
      };
    });
    for (const table of [xor, priced]) {
      const { dataset, held } = planFor(table);
      expect([dataset.groups, held.length]).toEqual([undefined, table.rowCount / 5]);
    }
  });
});

/** Each owner has a way of its own with two inputs, and with the target. */
function owned(name: string, owners: number, label: (owner: number) => unknown): Table {
  return drawTable(600, (random, row) => {
    const own = new Random(100 + (row % owners));
    const [a, b] = [own.next(), own.next()].map((level) => level + random.next() / 20);
    return { [name]: label(row % owners), a, b, c: random.next(), y: toss(own) };
  });
}
const word = (at: number): string =>
  at.toString(26).replace(/\d/g, (digit) => "QRSTUVWXYZ"[+digit]);

describe("a column of identities", () => {
  it.each<[string, number, (owner: number) => unknown]>([
    ["customer_id", 100, (owner) => 5000 + owner],
    ["device", 12, (owner) => `D-${owner}`],
    ["k", 60, (owner) => `C${owner}`],
    ["device", 8, (owner) => `pump ${"ABCDEFGH"[owner]}`],
    ["k", 60, (owner) => owner + 1],
    ["k", 60, (owner) => owner ** 3],
    ["who", 60, word],
  ])("is found in %s, of %i", (name, owners, label) => {
    for (const ignore of [[], [name]]) {
      const plan = planFor(owned(name, owners, label), { ignore });
      expect(plan.split).toMatchObject({ kind: "group", column: name });
      expect(codesOf(plan)).toContain("split-by-group");
      expectApart(plan, (row) => row % owners);
    }
  });

  it("is not an ordinary category, a quantity, or a name alone", () => {
    const table = drawTable(1500, (random) => {
      const [city, kind, age] = [random.below(60), random.below(200), 18 + random.below(60)];
      return {
        city: word(city),
        latitude: new Random(city).next(),
        c: `c${kind}`,
        device: ["phone", "tablet", "laptop", "desktop", "watch", "car"][random.below(6)],
        age,
        pension: age * 100 + random.next(),
        y: new Random(city).next() + new Random(kind + 99).next() + age / 20,
      };
    });
    expect(planFor(table).split.kind).toBe("random");
  });

  it("is no input, and can be named or overruled", () => {
    const table = owned("city", 30, word);
    const named = planFor(table, { group: "city" });
    expectApart(named, (row) => row % 30);
    expect(named.inputs.map(({ name }) => name)).toEqual(["a", "b", "c"]);
    expect(planFor(table, { group: "city", use: ["city"] }).inputs).toHaveLength(4);
    expect(() => planFor(table, { group: "city", folds: 31 })).toThrow('30 values of "city"');
    expect(planFor(owned("patient", 60, word), { group: false }).split.kind).toBe("random");
  });

  it("stays an input if the test is about the same customers", () => {
    const table = owned("customer", 60, word);
    const plan = planFor(table, {}, selectRows(table, countTo(100)));
    expect([plan.dataset.groups, codesOf(plan)[0]]).toEqual([undefined, "shared-groups"]);
  });
});

describe("rows in time", () => {
  const day = (row: number): Date => new Date(Date.UTC(2020, 0, 1 + row));
  let level = 0;
  const walk = drawTable(300, (random, row) => ({
    day: day(row),
    x: random.next(),
    y: (level += random.between(-1, 1)),
  }));
  const ys = Array.from(countTo(300), (row) => cellAt(findColumn(walk, "y"), row) as number);
  const lastValueError = Math.hypot(...ys.slice(240).map((y, at) => y - ys[239 + at])) / 60 ** 0.5;

  it.each([
    ["oldest first", walk],
    ["newest first", selectRows(walk, countTo(300).reverse())],
    ["shuffled", shuffled(walk)],
  ])("are split by time, %s, beside the last value", async (_, table) => {
    const result = await train({ table, settings: { targets, algorithm: "linear" } });
    expect(result.split).toMatchObject({ kind: "time", column: "day", baseline: "last-value" });
    expect(new Set(result.evaluation!.truth)).toEqual(new Set(ys.slice(240)));
    expect(result.baseline).toMatchObject({ rmse: expect.closeTo(lastValueError, 9) });
    expect(result.worseThanBaseline).toContain("rmse");
  });

  it("repeat the last value of their own series", () => {
    const levels = [0, 100, 200];
    const shops = drawTable(300, (random, row) => ({
      day: day(Math.floor(row / 3)),
      shop: "abc"[row % 3],
      x: random.next(),
      y: (levels[row % 3] += random.between(-1, 1)),
    }));
    const plan = planFor(shops);
    expect(plan.dataset.previous![200]).toBe(197);
    expectApart(plan, (row) => Math.floor(row / 3));
  });

  it("are split at random if neighbours say nothing, if asked, or if the test lies among them", () => {
    const noise = drawTable(300, (random, row) => ({
      day: day(row),
      x: random.next(),
      y: random.next(),
    }));
    expect(planFor(noise).split.kind).toBe("random");
    expect(codesOf(planFor(walk, { split: "random" }))).toContain("time-order");
    const orderWith = (isTest: (row: number) => boolean): string => {
      const [table, test] = [false, true].map((side) =>
        selectRows(
          walk,
          countTo(300).filter((row) => isTest(row) === side),
        ),
      );
      return planFor(table, {}, test).decide(240).recipe.split;
    };
    expect([orderWith((row) => row % 5 === 0), orderWith((row) => row >= 240)]).toEqual([
      "random",
      "ordered",
    ]);
  });
});

describe("a target of whole numbers", () => {
  const CODES = [
    1010, 1200, 1450, 2100, 2300, 3050, 4000, 4010, 4400, 5120, 6200, 6310, 7000, 8150,
  ];
  const unordered = (at: number): number => new Random(at).next();
  const bell = (random: Random): number => random.below(4) + random.below(3) + random.below(3);

  it.each<[string, string, (random: Random) => number, (at: number) => number, boolean, string?]>([
    ["account", "classification", (random) => random.below(14), (at) => CODES[at], true],
    ["y", "classification", (random) => random.below(14), (at) => CODES[at], false],
    ["rooms", "regression", (random) => random.below(8), (at) => at + 1, false],
    ["y", "regression", (random) => random.below(8), (at) => at + 1, true],
    ["y", "regression", bell, (at) => at + 1, false],
    ["y", "regression", (random) => random.below(40), (at) => at * 5, true],
    ["price", "regression", (random) => random.below(14), (at) => CODES[at], true],
    ["y", "classification", (random) => random.below(10), (at) => at, false],
    ["y", "classification", (random) => random.below(3), (at) => at + 1, true],
    ["Class", "classification", (random) => random.below(6), (at) => at + (at > 4 ? 2 : 1), true],
    ["rating", "classification", (random) => random.below(5), (at) => at + 1, true, "unclear-task"],
  ])("%s is for %s (%#)", (name, task, draw, valueOf, isOrdered, doubt) => {
    const table = drawTable(500, (random) => {
      const at = draw(random);
      const [a, b] = isOrdered ? [at, -at] : [unordered(at), unordered(at + 50)];
      return { a: a + random.next() / 5, b: b + random.next() / 5, [name]: valueOf(at) };
    });
    const plan = planFor(table, { targets: [name] });
    expect(plan.dataset.goal.task).toBe(task);
    expect(codesOf(plan).find((code) => code === "unclear-task")).toBe(doubt);
  });
});

import { describe, expect, it } from "vitest";
import { exactJson, Random } from "../../../core/base";
import { cellsOf, findColumn, selectRows, type Table, tableFromRows } from "../../../core/data";
import { parseModel, readyModel, serialiseModel, upbringingIn } from "../../../core/learning";
import { backtestRules, reportBacktest, sheetOf, train } from "../../../core/usecases";
import type { BacktestQuestion, BacktestRequest, RunRequest } from "../../../core/usecases";
import { runRules } from "../../../core/usecases/runRules";
import { outOfFold } from "../../support/outOfFold";

type Row = Record<string, unknown>;
type More = BacktestQuestion & Pick<BacktestRequest, "upbringingOf">;

function backtest(
  before: string,
  after: string,
  data: Row[],
  more: More = {},
  shared: Partial<RunRequest> = {},
) {
  const rows = tableFromRows(data);
  const version = (source: string) => ({ ...shared, source, rows });
  return backtestRules({ before: version(before), after: version(after), ...more });
}

const rules = (body: string, variables = "", engine = "Script") => `ruleset Loan {
  variables { Integer age; Decimal amount; String decision; Decimal fee; Integer points = 0; ${variables} }
  inputs { age, amount };
  outputs { fee, decision };
  void process() using ${engine} {
${body}
  }
}`;

const ages = (...all: number[]): Row[] => all.map((age) => ({ age, amount: 100 }));
const blamed = async (...given: Parameters<typeof backtest>) =>
  (await backtest(...given)).summary.rules.map(
    ({ name, edit, effect, rows }) => `${name} ${edit} ${effect} ${rows}`,
  );

describe("agrees with two plain runs that are joined by hand", () => {
  const DECISIONS = ["accept", "refer", "decline"];
  const COSTS: Record<string, number> = { "bad:accept": 510, "bad:refer": 33, "good:decline": 107 };

  it.each([1, 2, 3, 4, 5, 6, 7, 8])("for the versions of seed %i", async (seed) => {
    const random = new Random(seed);
    const below = (limit: number) => Math.floor(random.next() * limit);
    const version = () =>
      rules(
        [
          ...[0, 1, 2, 3].map(
            (at) =>
              `R${at}: if (age ${"<>"[below(2)]} ${20 + below(40)} and amount > ${below(500)}) then decision = "${DECISIONS[(at + below(2)) % 3]}";`,
          ),
          `Fee: if (age > ${below(30)}) then fee = amount * ${1 + below(3)};`,
          `Fault: if (age == ${20 + below(40)}) then points = [1][age];`,
        ].join("\n"),
      );
    const sources = [version(), version()];
    const data = Array.from({ length: 150 }, () => ({
      age: below(12) === 0 ? null : 18 + below(50),
      amount: below(100_000) / 100,
      paid: [null, "bad", "good", "good", "good"][below(5)],
      region: ["north", "south", "west", null][below(4)],
    }));
    const [before, after] = sources.map((source) =>
      data.map(({ age, amount }) => {
        try {
          return runRules({ source, set: { age, amount } }).outputs;
        } catch {
          return { decision: "(error)", fee: "(error)" };
        }
      }),
    );
    const where = (test: (row: number) => boolean) => [...data.keys()].filter(test);
    const cents = (side: typeof before, rows: number[]) =>
      rows.reduce(
        (all, row) => all + (COSTS[`${data[row].paid}:${side[row].decision as string}`] ?? 0),
        0,
      );
    const costs = Object.entries(COSTS)
      .filter(([pair]) => sources.join().includes(pair.split(":")[1]))
      .map(([pair, cost]) => `${pair}=${cost / 100}`);

    const found = await backtest(sources[0], sources[1], data, {
      outcome: "paid",
      by: "region",
      costs,
    });
    const { summary } = found;
    const changed = where((row) => before[row].decision !== after[row].decision);
    expect(changed.length).toBeGreaterThan(0);
    expect([summary.output, summary.rows, summary.changed]).toEqual([
      "decision",
      150,
      changed.length,
    ]);
    expect(summary.swaps.reduce((all, { rows }) => all + rows, 0)).toBe(changed.length);
    for (const cell of [...summary.swaps, ...summary.stays]) {
      const rows = where(
        (row) => before[row].decision === cell.before && after[row].decision === cell.after,
      );
      const known = rows.filter((row) => data[row].paid !== null);
      const [then, now] = [cents(before, rows), cents(after, rows)];
      expect(cell).toMatchObject({
        rows: rows.length,
        rate:
          known.length > 0
            ? known.filter((row) => data[row].paid === "bad").length / known.length
            : null,
        cost: { before: then / 100, after: now / 100, change: (now - then) / 100 },
      });
      expect([...found.rowsOf({ before: cell.before, after: cell.after })]).toEqual(rows);
    }
    expect(summary.by!.groups).toHaveLength(4);
    for (const { group, decisions } of summary.by!.groups) {
      const rows = where((row) => data[row].region === group);
      for (const each of decisions)
        expect(each.after.share).toBe(
          rows.filter((row) => after[row].decision === each.decision).length / rows.length,
        );
    }

    const fees = await backtest(sources[0], sources[1], data, { output: "fee", by: "region" });
    const total = (side: typeof before) =>
      side.reduce(
        (all, { fee }) => all + (typeof fee === "number" ? Math.round(fee * 100) : 0),
        0,
      ) / 100;
    const rises = where(
      (row) =>
        [before, after].every((side) => typeof side[row].fee === "number") &&
        after[row].fee! > before[row].fee!,
    );
    expect(fees.summary.amounts!.total).toMatchObject({
      before: total(before),
      after: total(after),
    });
    expect([...fees.rowsOf({ move: "up" })]).toEqual(rises);

    for (const each of [found, fees]) {
      const { figures, tables } = sheetOf(each.summary);
      const counts = [...figures, ...tables.flatMap(({ rows }) => rows.flat())];
      for (const { text, opens } of counts.filter((cell) => cell.opens && !cell.text.endsWith("%")))
        expect([opens!.title, each.rowsOf(opens!.rows).length]).toEqual([
          opens!.title,
          Number(text),
        ]);
    }
  });
});

describe("the rules responsible", () => {
  const DECIDE = `Yes: if (points >= 10) then decision = "accept"; No: if (points < 10) then decision = "decline";`;

  it("are one that changed an intermediate value, and then those that follow from it", async () => {
    const version = (points: number, fee: number) =>
      rules(`Adult: if (age >= 18) then points += ${points}; Charge: fee = ${fee}; ${DECIDE}`);
    expect(await blamed(version(10, 1), version(5, 2), ages(10, 20, 30))).toEqual([
      "Adult edited changed 2",
      "Yes none stopped 2",
      "No none started 2",
    ]);
  });

  it("are those that were removed, added or no longer fire, with or without a label", async () => {
    const before = rules(
      `: decision = "accept";\n: if (age < 21) then decision = "decline";\nOld: if (age > 70) then decision = "refer";`,
    );
    const after = rules(
      `\n: decision = "accept";\n: if (age < 18) then decision = "decline";\nMid: if (age == 40) then decision = "decline";`,
    );
    expect(await blamed(before, after, ages(17, 19, 20, 40, 80))).toEqual([
      "line 8 edited stopped 2",
      "Mid added started 1",
      "Old removed stopped 1",
    ]);
  });

  it("are the same rows of a tariff, although one is added above them and each new price is another's old one", async () => {
    const tariff = (rise: number, listed: number[]) => `ruleset Tariff {
      variables { Integer age; Decimal fee; }
      inputs { age };
      outputs { fee };
      table process first {
        | age | -> fee |
        ${listed.map((age) => `| ${age} | ${age + rise} |`).join("\n")}
      }
    }`;
    expect(
      await blamed(
        tariff(0, [1, 2, 3]),
        tariff(1, [9, 1, 2, 3]),
        ages(1, 1, 1, 1, 2, 2, 2, 3, 3, 9),
      ),
    ).toEqual([
      "process row 2 edited changed 4",
      "process row 3 edited changed 3",
      "process row 4 edited changed 2",
      "process row 1 added started 1",
    ]);
  });

  it("include an initial value, but not one that played no part in the row", async () => {
    const version = (least: number, most: number) =>
      rules(
        `: decision = "accept"; Young: if (age < least) then decision = "decline"; Old: if (age > most) then decision = "refer";`,
        `Integer least = ${least}; Integer most = ${most};`,
      );
    expect(
      (await blamed(version(18, 70), version(21, 75), ages(19, 20, 72, 40))).slice(0, 2),
    ).toEqual(["least edited changed 2", "most edited changed 1"]);
  });

  it("are the edited rows of a decision table, however it is padded", async () => {
    const version = (limit: string, old: string) => `ruleset T {
      variables { Integer age; Decimal amount; String decision; } inputs { age, amount }; outputs { decision };
      table decide first {
        |       | age | -> decision |
        | Young | < ${limit} | decline |
        | Old   | > 70 | ${old} |
        | Rest  | - | accept |
      }
      void process() { : decide(); } }`;
    expect(
      await blamed(version("18", "refer"), version("21   ", "decline"), ages(17, 19, 20, 80)),
    ).toEqual(["Young edited started 2", "Old edited changed 1", "Rest none stopped 2"]);
  });

  it("leave out a rule that only prints", async () => {
    const after = rules('Log: println(age); Set: decision = "refer";');
    expect(await blamed(rules('Set: decision = "accept";'), after, ages(20))).toEqual([
      "Set edited changed 1",
    ]);
  });

  it("leave out a table that only another output comes from", async () => {
    const version = (least: number) => `ruleset T {
      variables { Integer age; Decimal amount; String decision; Decimal fee; } inputs { age, amount }; outputs { decision, fee };
      table price collect sum {
        |      | age | -> fee |
        | Base | -   | 5 |
      }
      void process() {
        Adult: if (age >= ${least}) then decision = "accept";
        Price: if (decision == "accept") then price();
      } }`;
    const given = [version(21), version(18), ages(17, 19, 30)] as const;
    expect(await blamed(...given)).toEqual(["Adult edited started 1"]);
    expect(await blamed(...given, { output: "fee" })).toEqual([
      "Adult edited started 1",
      "Base none started 1",
      "Price none started 1",
    ]);
  });
});

describe("a number", () => {
  const data = Array.from({ length: 300 }, (_, at) => ({ age: at, amount: (at + 1) / 100 }));

  it("is summed up exactly, and not listed swap by swap", async () => {
    const after = rules(
      ": if (age < 200) then fee = amount + 10000000000000000.01; else fee = amount / 2;",
    );
    const { summary } = await backtest(rules(": fee = amount;"), after, data, { output: "fee" });
    expect([summary.changed, summary.swaps, summary.decisions]).toEqual([300, [], []]);
    expect(summary.amounts!.moves.map(({ rows }) => rows)).toEqual([200, 100, 0, 0]);
    expect(exactJson(summary.amounts!.total)).toBe(
      '{"before":451.5,"after":2000000000000000328.25,"change":1999999999999999876.75}',
    );
  });
});

describe("rows that fail", () => {
  const sound = rules(': decision = "accept";');
  const faulty = rules(': decision = "accept"; : if (age > 30) then points = [1][age];');

  it("are changes, are grouped by their error, and are blank in the table", async () => {
    const found = await backtest(sound, faulty, ages(20, 40, 50, 25));
    expect(found.summary.swaps).toEqual([{ before: "accept", after: "(error)", rows: 2 }]);
    expect(found.summary.failures).toMatchObject([
      { version: "after", rows: 2, error: { place: { row: 1 } } },
    ]);
    expect(cellsOf(findColumn(found.table(found.runs.rows as Table), "decision_after"))).toEqual([
      "accept",
      null,
      null,
      "accept",
    ]);
  });

  it("are an error when no row runs at all", async () => {
    await expect(backtest(faulty, faulty, ages(40))).rejects.toThrow(/row 0/);
  });
});

describe("bad questions", () => {
  const source = rules(
    ': decision = age > 30 ? "accept" : "decline"; : if (age < 0) then decision = "refer";',
  );
  const data = [20, 40, 50].map((age) => ({
    age,
    amount: age / 7,
    paid: age > 45 ? "bad" : "good",
  }));

  it.each<[More, RegExp]>([
    [{ output: "decison" }, /Did you mean "decision"/],
    [{ by: "regoin" }, /no column "regoin"/],
    [{ costs: ["bad:accept=5"] }, /Costs need each row's outcome/],
    [{ outcome: "amount", costs: ["bad:accept=5"] }, /is a quantity/],
    [{ outcome: "paid", costs: ["bad:acept=5"] }, /Did you mean "accept"/],
    [{ outcome: "paid", costs: ["bda:accept=5"] }, /outcome "bda"/],
    [{ outcome: "paid", costs: ["bad=5"] }, /OUTCOME:DECISION=N/],
    [{ outcome: "paid", costs: ["bad:accept=5", "bad:accept=6"] }, /twice/],
  ])("refuses %j", (question, message) =>
    expect(backtest(source, source, data, question)).rejects.toThrow(message),
  );

  it("takes costs for a number that is sometimes unknown", async () => {
    const fee = rules(": if (age > 30) then fee = 2.50;");
    const question = { output: "fee", outcome: "paid", costs: ["good:(unknown)=3", "bad:2.50=4"] };
    expect((await backtest(fee, fee, data, question)).summary.cost!.after).toBe(7);
  });

  it("takes a cost for a decision that no row gets", async () => {
    const costs = ["bad:refer=9", "bad:accept=5", "good:accept=-1"];
    expect(
      (await backtest(source, source, data, { outcome: "paid", costs })).summary.cost!.after,
    ).toBe(4);
  });
});

it("states the costs that it assumed, in the report too", async () => {
  const data = [
    { age: 1, amount: 1, paid: "bad" },
    { age: 2, amount: 1, paid: "good" },
  ];
  const { summary } = await backtest(
    rules(': decision = "accept";'),
    rules(': decision = "decline";'),
    data,
    {
      outcome: "paid",
      costs: ["bad:accept=5000", "good:decline=0.5"],
    },
  );
  expect(summary.costs).toEqual([
    { outcome: "bad", decision: "accept", cost: 5000 },
    { outcome: "good", decision: "decline", cost: 0.5 },
  ]);
  const page = reportBacktest(summary, { before: "old", after: "new", data: "loans" });
  expect(page.replace(/(<[^>]*>)+/g, " ")).toContain(
    "decision paid Cost accept bad 5,000 decline good 0.5",
  );
});

it("keeps users' text as text in the report", async () => {
  const data = [{ age: 1, amount: 1, "<i>": "<script>x</script>" }];
  const { summary } = await backtest(
    rules(': decision = "<b>old";'),
    rules('`<u>`: decision = "a";'),
    data,
    { by: "<i>" },
  );
  const page = reportBacktest(summary, { before: "<s>", after: "<s>", data: "<s>" });
  expect(page).not.toMatch(/<(script|i|u|s)>|<b>old/);
  expect(page).toContain("&#60;script&#62;x");
});

describe("a model that learnt from the rows", async () => {
  const random = new Random(3);
  const data = Array.from({ length: 120 }, () => {
    const [x, y] = [random.next(), random.next()];
    return { x, y, paid: random.next() < x ? "bad" : "good" };
  });
  const table = tableFromRows(data);
  const settings = { targets: ["paid"], algorithm: "linear", seed: 4 };
  const model = parseModel(serialiseModel((await train({ table, settings })).model));
  const models = new Map([["risk", readyModel(model)]]);
  // The model's input is worked out by the rules, so no column holds it.
  const source = (factor: number) => `ruleset R {
    variables { Double x; Double y; Double other; Double risk; static Model model = new Model("risk"); }
    inputs { other, y }; outputs { risk };
    void process() { : x = other; : risk = ${factor} * model.score(this, "bad"); } }`;
  const rows = data.map(({ x, y }) => ({ other: x, y }));
  const scoresOf = async (upbringingOf: More["upbringingOf"]) => {
    const found = await backtest(source(0), source(1), rows, { upbringingOf }, { models });
    const codes = found.summary.notices.map(({ code }) => code);
    return {
      scores: cellsOf(findColumn(found.table(found.runs.rows as Table), "risk_after")),
      codes,
    };
  };

  it("gives the scores that scoring the table out of fold gives, from its file alone", async () => {
    const { scores } = await outOfFold(model, table, () =>
      Promise.resolve({ model, table, settings }),
    );
    const bad = model.output.task === "classification" ? model.output.classes.indexOf("bad") : -1;
    const wanted = data.map((_, row) => scores[2 * row + bad]);
    const own = await scoresOf(undefined);
    expect(await scoresOf(() => upbringingIn(model, table))).toEqual({
      scores: wanted,
      codes: ["out-of-fold"],
    });
    expect(
      own.scores.filter((score, row) => Math.abs(Number(score) - wanted[row]) > 1e-9),
    ).toHaveLength(96);
  });

  it("says so when too few of those rows are at hand", async () => {
    const some = selectRows(table, [...data.keys()].slice(0, 60));
    expect((await scoresOf(() => upbringingIn(model, some))).codes).toEqual(["seen-rows"]);
  });
});

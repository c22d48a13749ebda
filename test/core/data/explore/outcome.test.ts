import { describe, expect, it } from "vitest";
import { Random } from "../../../../core/base/random";
import { selectRows, tableFromRows } from "../../../../core/data/rows";
import type { Table } from "../../../../core/data/table";
import { splitData } from "../../../../core/usecases/splitData";

const loans = tableFromRows([
  { term: 12, town: "Hull", loss: 0, status: "good" },
  { term: 12, town: "Cork", loss: 30, status: "bad" },
  { term: 24, town: "Hull", loss: 6, status: "good" },
  { term: null, town: "Hull", loss: 4, status: "good" },
  { term: 24, town: null, loss: null, status: null },
]);
const status = { column: "status" };

describe("a split by the outcome", () => {
  it("gives the rarer class's rate in each band, over the rows that have an outcome", async () => {
    const { columns, ...overall } = await splitData(loans, status);
    expect(overall).toMatchObject({ positive: "bad", rows: 4, positives: 1, mean: 0.25 });
    const bandsOf = (at: number) => columns[at].bands.map((b) => [b.label, b.rows, b.positives]);
    expect(bandsOf(0)).toEqual([
      ["12", 2, 1],
      ["24", 1, 0],
      ["(missing)", 1, 0],
    ]);
    expect(bandsOf(1)).toEqual([
      ["Hull", 3, 0],
      ["Cork", 1, 1],
    ]);
  });

  it("gives a quantity's mean, and the rate of 1 however common that is", async () => {
    const { columns, mean } = await splitData(loans, { column: "loss" });
    expect([mean, ...columns[0].bands.map((band) => band.mean)]).toEqual([10, 15, 6, 4]);
    const flags = tableFromRows([1, 1, 0].map((paid) => ({ paid })));
    expect(await splitData(flags, { column: "paid" })).toMatchObject({
      positive: "1",
      positives: 2,
    });
  });

  it("keeps its class under a filter", async () => {
    const split = await splitData(selectRows(loans, [1]), status, loans);
    expect(split).toMatchObject({ positive: "bad", mean: 1 });
  });

  it("names what it cannot split by", async () => {
    await expect(splitData(loans, { ...status, positive: "bat" })).rejects.toThrow(
      'no class "bat"',
    );
    await expect(splitData(loans, { column: "state" })).rejects.toThrow('no column "state"');
  });

  it("counts every row of a long table, in blocks as in memory", async () => {
    const random = new Random(3);
    const rows = Array.from({ length: 24_000 }, () => ({
      debt: random.next() < 0.4 ? 0 : random.between(1, 900),
      shop: `shop ${random.below(40)}`,
      status: random.next() < 0.2 ? "bad" : "good",
    }));
    const table = tableFromRows(rows);
    const split = await splitData(table, status);
    const [debts, shops] = split.columns.map(({ bands }) => bands);
    expect(debts[0]).toMatchObject({ from: 0, to: 0 });
    for (const { from, to, rows: count, positives } of debts) {
      const within = rows.filter(({ debt }) => debt >= +from! && debt <= +to!);
      expect([count, positives]).toEqual([
        within.length,
        within.filter((row) => row.status === "bad").length,
      ]);
      if (to !== 0) expect(count).toBeLessThan(2400 * 1.2);
    }
    expect([shops.length, shops.at(-1)!.holds]).toEqual([13, "others"]);
    for (const bands of [debts, shops])
      expect(bands.reduce((sum, band) => sum + band.rows, 0)).toBe(rows.length);

    async function* blocks(): AsyncGenerator<Table> {
      for (let at = 0; at < rows.length; at += 7000) yield tableFromRows(rows.slice(at, at + 7000));
    }
    const detected = { format: "delimited" } as const;
    expect(await splitData({ ...table, detected, notices: [], blocks }, status)).toEqual(split);
  });
});

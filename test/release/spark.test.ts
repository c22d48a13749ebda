import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { tableFromRows } from "../../core/data/rows";
import { sqlCheck } from "../../core/export/sql/check";
import { train } from "../../core/usecases/train";
import { expectRuns, inEachDatabase, rulesOf } from "../core/export/sql/support";

const read = (file: string) => readFileSync(`resources/example/${file}`, "utf8");

inEachDatabase(
  (spark) => {
    it("gives the example's decisions, and passes its own check", async () => {
      const lines = read("generated/loans.csv").trim().split("\n").slice(1);
      const loans = lines.map((line) => {
        const [income, amount, purpose, latePayments, outcome] = line.split(",");
        const number = (cell: string) => (cell === "" ? null : Number(cell));
        return {
          row: {
            income: number(income),
            amount: number(amount),
            purpose,
            latePayments: number(latePayments),
          },
          outcome,
        };
      });
      const table = tableFromRows(loans.map(({ row, outcome }) => ({ ...row, outcome })));
      const { model } = await train({
        table,
        settings: { targets: ["outcome"], algorithm: "linear" },
      });
      const rules = rulesOf(read("credit.arl"), {}, new Map([["repayment", model]]));
      const rows = loans.slice(0, 200).map(({ row }) => row);
      rows.push({
        income: null,
        amount: 9999.99,
        purpose: "it's a \\ ${boat}",
        latePayments: null,
      });

      expect(await expectRuns(spark, rules, rows, 1e-11)).toBe(0);
      const check = sqlCheck(rules.decision, spark, rows.map(rules.checked));
      expect(await spark.query(check)).toEqual([{ checked: 201, wrong: 0, first_wrong: null }]);
    });
  },
  ["spark"],
);

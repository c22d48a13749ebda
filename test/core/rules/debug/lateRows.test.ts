import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../core/data";
import type { DebugSession } from "../../../../core/rules/debug/session/session";
import { debug } from "./support";

const rules = (declared = "Integer half;", halve = "half = n / 2;") => `ruleset Late {
  variables { Integer n; ${declared} String size; }
  inputs { n };
  outputs { half, size };
  void init() using Script { Greet: size = "none"; }
  void process() using Script {
    Halve: ${halve}
    Large: if (half > 100) then size = "large";
  }
}`;
const rows = Array.from({ length: 22_000 }, (_, n) => ({ n }));
const late = (source: string, row = 21_500, skipsEarlyRows = true) =>
  debug(source, { rows, row, skipsEarlyRows });

function seen(session: DebugSession) {
  const steps = session.steps({ after: 6 });
  session.jump(steps.at(-1)!.step);
  return {
    steps: steps.map(({ row, text }) => [row, text]),
    fired: session.marks().fired,
    values: session.watch(["n", "half", "size"]).map(({ text }) => text),
    error: session.overview().error,
  };
}

describe("a late row", () => {
  it("shows what it would in a recording of all rows, and so does an early one after it", () => {
    const [short, whole] = [late(rules()), late(rules(), 21_500, false)];
    expect(short.overview().firstRow).toBe(20_500);
    expect(seen(short)).toEqual(seen(whole));
    for (const each of [short, whole]) each.jumpToRow(300);
    expect(seen(short)).toEqual(seen(whole));
  });

  it("has the unrecorded firings in watches, hit counts and differences, but not before them", () => {
    const session = late(rules());
    expect(session.watch(['firedCount("Halve")'])[0].text.replace(",", "")).toBe("21500");
    expect(session.jump(0).row).toBeNull();
    expect(session.marks().fired).toEqual([0, 0, 0]);
    const stopAt = (hitCount: number) => {
      session.jump(0);
      session.setBreakpoints([{ kind: "rule", rule: "Halve", hitCount }]);
      return session.move("continue", "forwards").row;
    };
    expect([7, 20_501, 21_001].map(stopAt)).toEqual([20_500, 20_500, 21_000]);
    const { fired } = session.replay({ source: rules().replace("half > 100", "half > 200") });
    expect(fired).toEqual([{ rule: "Large", before: 22_000 - 202, after: 22_000 - 402 }]);
  });

  it("is recorded with all before it up to row 20,000, or if rows affect each other", () => {
    expect(late(rules(), 20_000).overview().firstRow).toBeUndefined();
    expect(late(rules(), 20_001).overview().firstRow).toBe(19_001);
    const summing = late(rules("static Integer half = 0;", "half = half + 1;"));
    expect(summing.watch(["half"])[0].text.replace(",", "")).toBe("21500");
  });

  it("is recorded without the early ones if a static table is only read", () => {
    const tables = new Map([["rates", tableFromRows([{ code: "a", rate: 7 }])]]);
    const declared = 'Integer half; static Table rates = new Table("rates");';
    const open = (halve: string) =>
      debug(rules(declared, halve), { rows, tables, row: 21_500, skipsEarlyRows: true });
    const reading = open('half = rates.lookup("code", "a", "rate");');
    expect(reading.overview().firstRow).toBe(20_500);
    reading.jump(Infinity);
    expect(reading.watch(["half"])[0].text).toBe("7");
    const adding = open('rates.addRow(["b", n]);');
    expect(adding.watch(["rates.rowCount()"])[0].text.replace(",", "")).toBe("21501");
  });

  it.each([5, 7000])("is not reached if row %i fails", (row) => {
    const { error } = late(rules(undefined, `half = 1 / (n - ${row});`)).overview();
    expect(error?.place.row).toBe(row);
  });

  it("keeps a change at its row", () => {
    const session = late(rules());
    const { step } = session.position();
    const { outputs } = session.replay({
      changes: [{ kind: "variable", step, variable: "n", value: "2" }],
    });
    expect(outputs.map(({ row }) => row)).toEqual([21_500, 21_500]);
    expect(() => session.jumpToRow(3)).toThrow("before the recording");
    const source = rules("static Integer half = 0;");
    expect(() => session.replay({ source })).toThrow("need rows from before");
    session.replay({ changes: [] });
    expect(session.jumpToRow(3).row).toBe(3);
  });
});

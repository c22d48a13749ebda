// Random tables and steps. Names and texts are awkward on purpose.
import { Random } from "../../../core/base/random";
import { cellsOf, numberColumn, textColumn } from "../../../core/data/columns";
import type { Step } from "../../../core/data/steps/stepSchema";
import type { Column, Table } from "../../../core/data/table";

const WORDS = ["a", "A", "b c", "", "O'Hara", "x\n  y", "é", "a text of over twelve bytes"];

export class Generator {
  readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }

  some<Item>(items: readonly Item[], most: number): Item[] {
    return [
      ...new Set(Array.from({ length: this.random.below(most + 1) }, () => this.pick(items))),
    ];
  }

  table(names: string[]): Table {
    const rowCount = this.pick([0, 1, 12, 25, 25, 25]);
    const fill = <Value>(values: Value[]) =>
      Array.from({ length: rowCount }, () => this.pick(values));
    const numbers = (values: number[]) =>
      numberColumn("", Float64Array.from(fill([...values, NaN])));
    const dates = (step: number): Column => ({
      ...numbers([0, 1, 2, 3].map((n) => 1e9 * 86.4 + n * step)),
      type: "date",
    });
    const columns: Column[] = [
      textColumn("", fill([...WORDS, null])),
      numbers([-1, 0, 2, 7]),
      { ...numbers([0.1 + 0.2, -2.5, 2, 1e-7]), type: "number" },
      dates(this.pick([864e5, 468e5])),
      textColumn("", fill(["p", "q", null])),
    ];
    return { rowCount, columns: columns.map((column, at) => ({ ...column, name: names[at] })) };
  }

  /** One that fits the table, or nothing. */
  step(kind: Step["kind"], { columns }: Table, other: Table): Step | undefined {
    const sort = (column: Column) => column.type.replace("integer", "number");
    const names = columns.map(({ name }) => name);
    const numeric = columns.filter((column) => sort(column) === "number").map(({ name }) => name);
    const column = this.pick(columns);
    const measure = () => {
      const computes = numeric.length > 0 && this.pick([true, false]);
      return computes
        ? {
            statistic: this.pick(["mean", "sum", "median", "std"] as const),
            column: this.pick(numeric),
          }
        : {
            statistic: this.pick([
              "min",
              "max",
              "first",
              "last",
              "rows",
              "count",
              "distinct",
            ] as const),
            column: this.pick(names),
          };
    };
    switch (kind) {
      case "filter": {
        const filters = [column, ...this.some(columns, 1)].map((each) => {
          const cell = this.pick(cellsOf(each)) ?? null;
          const tests = [
            "=",
            "≠",
            "<",
            "≤",
            ">",
            "≥",
            ...(each.type === "text" ? ["contains"] : []),
          ];
          const value =
            each.type === "date" ? String(cell).slice(0, this.pick([10, 19])) : String(cell);
          return {
            column: each.name,
            test: this.pick(cell === null ? ["missing", "present"] : tests),
            value,
          };
        });
        return { kind, filters, any: this.pick([true, false]) } as Step;
      }
      case "join": {
        const on = [...new Set([column, ...this.some(columns, 1)])].map((each) => [
          each.name,
          other.columns.find((partner) => sort(partner) === sort(each))!.name,
        ]);
        if (on[0][1] === on[1]?.[1]) on.pop();
        return {
          kind,
          table: "other",
          on,
          keep: this.pick(["own", "matched", "unmatched", "both"]),
        } as Step;
      }
      case "group":
        return { kind, by: this.some(names, 2), summaries: [measure(), measure()] };
      case "pivot": {
        const by = this.some(names, 2).filter((name) => name !== column.name);
        return by.length > 0 ? { kind, by, across: column.name, ...measure() } : undefined;
      }
      case "unpivot":
        return {
          kind,
          columns: columns.filter((each) => sort(each) === sort(column)).map(({ name }) => name),
        };
      case "append": {
        const clashes = other.columns.some((each) =>
          columns.some((own) => own.name === each.name && sort(own) !== sort(each)),
        );
        return clashes ? undefined : { kind, table: "other" };
      }
      case "distinct":
        return { kind, columns: this.some(names, 2), keep: this.pick(["first", "last"] as const) };
      case "bin":
        return numeric.length > 0
          ? { kind, column: this.pick(numeric), edges: [0.1 + 0.2, 2] }
          : undefined;
    }
  }
}

import type { Notice } from "../../core/base/notices";
import { Random } from "../../core/base/random";
import { tableFromRows } from "../../core/data/rows";
import type { Table } from "../../core/data/table";
import { wordNotice } from "../../main/cli/remedies";

/** A table whose rows `make` draws. */
export function drawTable(
  count: number,
  make: (random: Random, row: number) => Record<string, unknown>,
  seed = 7,
): Table {
  const random = new Random(seed);
  return tableFromRows(Array.from({ length: count }, (_, row) => make(random, row)));
}

/** Parcels: two measurements and a category, with gaps, and a target for each task. */
export function parcels(count = 240, seed = 7): Table {
  return drawTable(
    count,
    (random) => {
      const [weight, length] = [random.between(0, 20), random.between(1e9, 1e9 + 100)];
      const carrier = ["road", "rail", "air"][random.below(3)];
      const bulk = weight / 20 + (length - 1e9) / 100;
      return {
        weight: random.next() < 0.05 ? null : weight,
        length,
        carrier: random.next() < 0.05 ? null : carrier,
        size: bulk < 0.75 ? "small" : bulk < 1.25 ? "medium" : "large",
        price: 1000 + 40 * bulk + (carrier === "air" ? 25 : 0),
        days: 3 - bulk,
        heavy: Number(weight > 10),
        long: Number(length > 1e9 + 50),
        flown: Number(carrier === "air"),
      };
    },
    seed,
  );
}

const LABELS = ["heavy", "long", "flown"];
const ignore = ["size", "price", "days", ...LABELS];

/** Settings for `parcels`, by task. */
export const PARCEL_TASKS = {
  classification: { targets: ["size"], ignore },
  regression: { targets: ["price", "days"], ignore },
  multilabel: { labels: LABELS, ignore },
};

/** Uniform inputs `x0`… with a class `y` that follows from the first of them. */
export function numberTable(rows: number, inputs: number, classes: number): Table {
  const random = new Random(1);
  const column = (name: string, values: Float64Array) =>
    ({ name, type: "number", kind: "continuous", role: "input", values }) as const;
  const columns = Array.from({ length: inputs }, (_, index) =>
    column(
      `x${index}`,
      new Float64Array(rows).map(() => random.next()),
    ),
  );
  const y = columns[0].values.map((value) => Math.floor(value * classes));
  return {
    rowCount: rows,
    columns: [...columns, { ...column("y", y), role: "output", kind: "categorical" }],
  };
}

/** A result's notices as the command words them. */
export const warningsOf = ({ notices }: { notices: Notice[] }): string[] => notices.map(wordNotice);

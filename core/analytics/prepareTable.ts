import { infoOf, numberColumn } from "../data/columns";
import { conformColumn } from "../data/conform";
import type { Derivation } from "../data/preparation";
import { applyBinary, applyUnary, differences } from "../data/series/operations";
import type { Column, ColumnInfo, NumericColumn, Table } from "../data/table";
import { numbersOf, testColumn } from "./columnTest";
import { intersectionOf, unionOf } from "./indices";
import { addTimeOfDay } from "./timeOfDay";

/** The columns that `wanted` describes, made from `table`: cleaned, merged and derived. */
export function prepareTable(table: Table, wanted: readonly ColumnInfo[]): Table {
  return { ...table, columns: wanted.map((info) => prepareColumn(table, info)) };
}

/** A new column that remembers how it was derived. */
export function deriveColumn(table: Table, name: string, derived: Derivation): NumericColumn {
  if (
    derived.kind === "binary" &&
    derived.operation === "add" &&
    derived.source.type === "date" &&
    typeof derived.operand !== "number"
  ) {
    const [days, times] = [derived.source, derived.operand].map((info) =>
      prepareColumn(table, info),
    );
    return { ...addTimeOfDay(days, times), name, preparation: { derived } };
  }
  return { ...numberColumn(name, deriveValues(table, derived)), preparation: { derived } };
}

function prepareColumn(table: Table, info: ColumnInfo): Column {
  const derived = info.preparation?.derived;
  if (!derived) return conformColumn(table, info);
  const { type, values } = deriveColumn(table, info.name, derived);
  return { ...infoOf(info), type, values };
}

function deriveValues(table: Table, derived: Derivation): Float64Array {
  const numbers = (info: ColumnInfo): Float64Array =>
    numbersOf(prepareColumn(table, info), "numbers");
  switch (derived.kind) {
    case "unary":
      return applyUnary(derived.operation, numbers(derived.source));
    case "binary": {
      const { operation, source, operand } = derived;
      const other = typeof operand === "number" ? operand : numbers(operand);
      return applyBinary(operation, numbers(source), other);
    }
    case "delta": {
      const steps = differences(numbers(derived.source));
      return new Float64Array(table.rowCount).map((_, row) => steps[row - 1] ?? NaN);
    }
    case "window": {
      const results = derived.tests.map(({ source, time, ...settings }) =>
        testColumn(
          prepareColumn(table, source),
          time && prepareColumn(table, time),
          settings,
          true,
        ),
      );
      const flags = new Float64Array(table.rowCount);
      const combine = derived.combine === "union" ? unionOf : intersectionOf;
      for (const row of combine(results)) flags[row] = 1;
      return flags;
    }
  }
}

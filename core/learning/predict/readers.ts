import { BINARY_OPERATIONS, finiteOrMissing, UNARY_OPERATIONS } from "../../data/series/operations";
import type { ColumnInfo } from "../../data/table";
import { columnOf, type ModelInput } from "../model/model";
import { numberReader } from "./encode";

type Reader<Value> = (values: readonly unknown[]) => Value;

/**
 * The raw columns that `inputs` need, and for each input a function from their values to its own.
 * A column that is derived from earlier rows cannot be computed here, so it counts as raw.
 */
export function createReaders(inputs: readonly ModelInput[]): {
  columns: string[];
  readers: Reader<unknown>[];
} {
  const positions = new Map<string, number>();

  function reader(column: ColumnInfo): Reader<unknown> {
    const derived = column.preparation?.derived;
    if (derived?.kind === "unary") {
      const [apply, source] = [UNARY_OPERATIONS[derived.operation], numeric(derived.source)];
      return (values) => finiteOrMissing(apply(source(values)));
    }
    if (derived?.kind === "binary") {
      const { operation, operand } = derived;
      const left = numeric(derived.source);
      const right = typeof operand === "number" ? (): number => operand : numeric(operand);
      return (values) => finiteOrMissing(BINARY_OPERATIONS[operation](left(values), right(values)));
    }
    const position = positions.get(column.name) ?? positions.size;
    positions.set(column.name, position);
    return (values) => values[position];
  }

  function numeric(column: ColumnInfo): Reader<number> {
    const [raw, read] = [reader(column), numberReader(column)];
    return (values) => read(raw(values));
  }

  const readers = inputs.map((input) => reader(columnOf(input)));
  return { columns: [...positions.keys()], readers };
}

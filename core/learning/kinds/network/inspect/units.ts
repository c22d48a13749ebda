import { plainUnits, type UnitRange } from "../../../model/units";
import type { NetworkModel } from "../layers";

/** What enters the first layer. An embedded unit never leaves its range, whatever the value. */
export function encodedUnits({ inputs, embedding }: NetworkModel): UnitRange[] {
  if (!embedding) return plainUnits(inputs);
  return embedding.lookups.flatMap(({ rows }, index) =>
    rows[0].map((_, unit, { length }) => ({
      name: length > 1 ? `${inputs[index].name} (${unit + 1}/${length})` : inputs[index].name,
      low: Math.fround(rows.reduce((least, row) => Math.min(least, row[unit]), Infinity)),
      high: Math.fround(rows.reduce((most, row) => Math.max(most, row[unit]), -Infinity)),
    })),
  );
}
